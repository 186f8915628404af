using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MicrogridMarket.Vectors;

/// <summary>True or false for each run of a <see cref="Pack"/>. A true lane has all its bits set.</summary>
internal readonly struct Mask(Vector<long> lanes)
{
    public Vector<long> Lanes { get; } = lanes;

    public bool Any
    {
        [MethodImpl(AggressiveInlining)]
        get => Lanes != Vector<long>.Zero;
    }

    public bool All
    {
        [MethodImpl(AggressiveInlining)]
        get => Bits == (1u << Pack.Width) - 1;
    }

    /// <summary>One bit for each lane.</summary>
    public uint Bits
    {
        [MethodImpl(AggressiveInlining)]
        get =>
            Pack.Width == Vector256<long>.Count ? Lanes.AsVector256().ExtractMostSignificantBits()
            : Pack.Width == Vector128<long>.Count ? Lanes.AsVector128().ExtractMostSignificantBits()
            : (uint)Lanes.AsVector512().ExtractMostSignificantBits();
    }

    private static ReadOnlySpan<long> BitOfEachLane => [1, 2, 4, 8, 16, 32, 64, 128];

    public bool this[int lane]
    {
        [MethodImpl(AggressiveInlining)]
        get => LaneOf(ref Unsafe.AsRef(in this), lane) != 0;
    }

    /// <summary>The same in every run. In this form it compiles to no branch.</summary>
    [MethodImpl(AggressiveInlining)]
    public static implicit operator Mask(bool value) => new(new Vector<long>(-(long)Unsafe.BitCast<bool, byte>(value)));

    [MethodImpl(AggressiveInlining)]
    public static Mask operator &(Mask left, Mask right) => new(left.Lanes & right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Mask operator |(Mask left, Mask right) => new(left.Lanes | right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Mask operator ^(Mask left, Mask right) => new(left.Lanes ^ right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Mask operator !(Mask value) => new(~value.Lanes);

    /// <summary>True in some first lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Mask First(int count) => new(Vector.LessThan(Vector<long>.Indices, new Vector<long>(count)));

    /// <summary>The inverse of <see cref="Bits"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Mask FromBits(uint bits)
    {
        var bitOfLane = Vector.Create(BitOfEachLane);
        return new(Vector.Equals(new Vector<long>(bits) & bitOfLane, bitOfLane));
    }

    /// <summary>True in one run's lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Mask Only(int lane) =>
        new(Vector.Equals(Vector<long>.Indices, new Vector<long>(lane & (Pack.Width - 1))));

    /// <inheritdoc cref="Pack.Where"/>
    [MethodImpl(AggressiveInlining)]
    public static Mask Where(Mask condition, Mask then, Mask otherwise) =>
        new(Vector.ConditionalSelect(condition.Lanes, then.Lanes, otherwise.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static void Set(ref Mask mask, int lane, bool value) => LaneOf(ref mask, lane) = value ? -1 : 0;

    /// <summary>Lets <c>foreach</c> go through the lanes that are true.</summary>
    [MethodImpl(AggressiveInlining)]
    public TrueLanes GetEnumerator() => new(Bits);

    /// <summary>Each lane from the first vector where it is true, and otherwise from the second.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector<double> Select(Vector<double> then, Vector<double> otherwise)
    {
        // The portable form takes three instructions on x64, since it cannot know that a lane's bits are all alike.
        if (Avx.IsSupported && Pack.Width == Vector256<double>.Count)
        {
            return Avx.BlendVariable(otherwise.AsVector256(), then.AsVector256(), Lanes.AsVector256().AsDouble())
                .AsVector();
        }

        return Vector.ConditionalSelect(Lanes, then, otherwise);
    }

    /// <summary>The first lane that is true, or -1.</summary>
    [MethodImpl(AggressiveInlining)]
    public int FirstTrue() => Any ? BitOperations.TrailingZeroCount(Bits) : -1;

    [MethodImpl(AggressiveInlining)]
    private static ref long LaneOf(ref Mask mask, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Mask, long>(ref mask), lane & (Pack.Width - 1));

    /// <param name="bits">One for each lane.</param>
    internal struct TrueLanes(uint bits)
    {
        public int Current { get; private set; }

        public readonly TrueLanes GetEnumerator() => this;

        [MethodImpl(AggressiveInlining)]
        public bool MoveNext()
        {
            var hasMore = bits != 0;
            Current = BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            return hasMore;
        }
    }
}
