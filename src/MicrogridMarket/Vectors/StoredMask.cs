using System.Runtime.CompilerServices;

namespace MicrogridMarket.Vectors;

/// <summary>A <see cref="Mask"/> in one byte, for state that is kept for every pack of a batch.</summary>
internal readonly struct StoredMask(byte bits)
{
    private readonly byte bits = bits;

    public bool Any => bits != 0;

    public Mask Mask
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Mask.FromBits(bits);
    }

    public bool this[int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ((bits >> (lane & (Pack.Width - 1))) & 1) != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator StoredMask(Mask mask) => new((byte)mask.Bits);

    /// <summary>The same, with one run's lane true.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StoredMask With(int lane) => new((byte)(bits | (1 << (lane & (Pack.Width - 1)))));
}
