using System.Numerics;
using System.Runtime.CompilerServices;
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

    /// <summary>The same in every run.</summary>
    [MethodImpl(AggressiveInlining)]
    public static implicit operator Mask(bool value) => new(new Vector<long>(value ? -1 : 0));

    [MethodImpl(AggressiveInlining)]
    public static Mask operator &(Mask left, Mask right) => new(left.Lanes & right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Mask operator |(Mask left, Mask right) => new(left.Lanes | right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Mask operator ^(Mask left, Mask right) => new(left.Lanes ^ right.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Mask operator !(Mask value) => new(~value.Lanes);

    /// <summary>True in some first lanes.</summary>
    public static Mask First(int count) => new(Vector.LessThan(Vector<long>.Indices, new Vector<long>(count)));

    /// <inheritdoc cref="Pack.Where"/>
    [MethodImpl(AggressiveInlining)]
    public static Mask Where(Mask condition, Mask then, Mask otherwise) =>
        new(Vector.ConditionalSelect(condition.Lanes, then.Lanes, otherwise.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool Get(ref readonly Mask mask, int lane) => LaneOf(in mask, lane) != 0;

    [MethodImpl(AggressiveInlining)]
    public static void Set(ref Mask mask, int lane, bool value) => LaneOf(in mask, lane) = value ? -1 : 0;

    /// <summary>The first lane that is true, or -1.</summary>
    public int FirstTrue() => Vector.IndexOfWhereAllBitsSet(Lanes);

    [MethodImpl(AggressiveInlining)]
    private static ref long LaneOf(ref readonly Mask mask, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Mask, long>(ref Unsafe.AsRef(in mask)), lane & (Pack.Width - 1));
}
