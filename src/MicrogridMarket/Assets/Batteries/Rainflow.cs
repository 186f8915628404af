using System.Collections.Immutable;

namespace MicrogridMarket.Assets;

/// <summary>
/// Rainflow counting as a path grows, by the four-point rule. Each range that is still open counts as half a cycle, as
/// in ASTM E1049.
/// </summary>
/// <param name="Reversals">The turning points of the open ranges, with the latest on top.</param>
/// <param name="Cost">Of all cycles and half cycles so far.</param>
internal readonly record struct Rainflow(ImmutableStack<double> Reversals, double Cost)
{
    public static Rainflow From(double start) => new([start], 0);

    /// <summary>The count after the path has moved on to a level.</summary>
    /// <param name="level">In any unit.</param>
    /// <param name="costOfCycle">Gives a whole cycle's cost from its range.</param>
    public Rainflow Then(double level, Func<double, double> costOfCycle)
    {
        double Half(double from, double to) => costOfCycle(Math.Abs(to - from)) / 2;
        var points = Reversals;
        var cost = Cost;
        var below = points.Pop(out var last);
        if (level == last)
        {
            return this;
        }

        // A move that goes on in the same direction only lengthens the last range.
        if (!below.IsEmpty && level > last == last > below.Peek())
        {
            cost -= Half(below.Peek(), last);
            points = below;
        }

        cost += Half(points.Peek(), level);

        // Of the four points a, b, c and the level, the range from b to c closes if it lies within both of its
        // neighbours.
        while (points.Pop(out var c) is { IsEmpty: false } fromB && fromB.Pop(out var b) is { IsEmpty: false } fromA)
        {
            var a = fromA.Peek();
            if (Math.Abs(c - b) > Math.Min(Math.Abs(b - a), Math.Abs(level - c)))
            {
                break;
            }

            cost += Half(b, c) + Half(a, level) - Half(a, b) - Half(c, level);
            points = fromA;
        }

        return new Rainflow(points.Push(level), cost);
    }
}
