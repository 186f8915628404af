using System.Runtime.CompilerServices;

namespace MicrogridMarket.Vectors;

/// <summary>A <see cref="Mask"/> in one byte, for state that is kept for every pack of a batch.</summary>
internal struct StoredMask(byte bits)
{
    private byte bits = bits;

    public readonly Mask Mask
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Mask.FromBits(bits);
    }

    public readonly bool this[int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ((bits >> (lane & (Pack.Width - 1))) & 1) != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator StoredMask(Mask mask) => new((byte)mask.Bits);

    /// <summary>Makes one run's lane true.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int lane) => bits |= (byte)(1 << (lane & (Pack.Width - 1)));
}
