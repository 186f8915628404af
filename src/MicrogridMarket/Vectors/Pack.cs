using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MicrogridMarket.Vectors;

/// <summary>
/// One number for each of a few consecutive runs, in a vector register. Each run has a <em>lane</em>. Every operation
/// works on each lane alone and rounds as it would for one number, so the width of the processor's vectors cannot
/// change a result.
/// </summary>
internal readonly struct Pack(Vector<double> lanes)
{
    private readonly Vector<double> lanes = lanes;

    /// <summary>The number of runs in a pack: 4 with AVX2, and 2 on Arm.</summary>
    public static int Width
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector<double>.Count;
    }

    /// <summary>The first run's number.</summary>
    public double First
    {
        [MethodImpl(AggressiveInlining)]
        get => lanes.ToScalar();
    }

    /// <summary>One run's number. A run's place in its batch also serves as its lane.</summary>
    public double this[int lane]
    {
        [MethodImpl(AggressiveInlining)]
        get => Lane(ref Unsafe.AsRef(in this), lane);
    }

    /// <summary>The same number in every run.</summary>
    [MethodImpl(AggressiveInlining)]
    public static implicit operator Pack(double value) => new(new Vector<double>(value));

    [MethodImpl(AggressiveInlining)]
    public static Pack operator +(Pack left, Pack right) => new(left.lanes + right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Pack operator -(Pack left, Pack right) => new(left.lanes - right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Pack operator -(Pack value) => new(value.lanes ^ new Vector<double>(-0.0));

    [MethodImpl(AggressiveInlining)]
    public static Pack operator *(Pack left, Pack right) => new(left.lanes * right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Pack operator /(Pack left, Pack right) => new(left.lanes / right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Mask operator <(Pack left, Pack right) => new(Vector.LessThan(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Mask operator >(Pack left, Pack right) => right < left;

    [MethodImpl(AggressiveInlining)]
    public static Mask operator <=(Pack left, Pack right) => new(Vector.LessThanOrEqual(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Mask operator >=(Pack left, Pack right) => right <= left;

    /// <summary>An array's numbers as packs. It leaves out any that do not fill a last one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Span<Pack> In(Span<double> numbers) => MemoryMarshal.Cast<double, Pack>(numbers);

    /// <summary>The least number of lanes in whole packs that holds some runs.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int LanesFor(int runs) => CountFor(runs) * Width;

    /// <summary>How many packs some runs need. The last one's spare lanes hold nothing of meaning.</summary>
    public static int CountFor(int runs) => (runs + Width - 1) / Width;

    /// <summary>
    /// Each run's value from <paramref name="then"/> where a condition holds, and otherwise the other.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Pack Where(Mask condition, Pack then, Pack otherwise) =>
        new(condition.Select(then.lanes, otherwise.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Pack Abs(Pack value) => new(Vector.Abs(value.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Pack Sqrt(Pack value) => new(Vector.SquareRoot(value.lanes));

    /// <summary>To the nearest whole number, and in a tie to the even one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Pack Round(Pack value) => new(Vector.Round(value.lanes));

    /// <summary>Neither may be "not a number".</summary>
    [MethodImpl(AggressiveInlining)]
    public static Pack Max(Pack left, Pack right) => new(Vector.MaxNative(left.lanes, right.lanes));

    /// <inheritdoc cref="Max"/>
    [MethodImpl(AggressiveInlining)]
    public static Pack Min(Pack left, Pack right) => new(Vector.MinNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Pack Clamp(Pack value, Pack low, Pack high) => Min(Max(value, low), high);

    /// <summary>The value where a condition holds, and otherwise 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Pack OnlyWhere(Mask condition, Pack value) =>
        new(Vector.AsVectorDouble(condition.Lanes) & value.lanes);

    /// <summary>One run's number, to be set.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref double Lane(ref Pack pack, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Pack, double>(ref pack), lane & (Width - 1));

    [MethodImpl(AggressiveInlining)]
    public Mask IsEqualTo(Pack other) => new(Vector.Equals(lanes, other.lanes));
}
