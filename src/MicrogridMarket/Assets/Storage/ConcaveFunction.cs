using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>
/// A concave, piecewise-linear function, known up to a constant: where its pieces start, and their falling slopes.
/// </summary>
internal sealed class ConcaveFunction
{
    // A piece that is shorter than this, or whose slope differs by less, joins the one before.
    private const double Negligible = 1e-9;

    // Among this many pieces, counting the edges in all runs at once is quicker than a search in each.
    private const int FewPieces = 24;

    // There is one more edge than there are pieces.
    private readonly double[] edges;
    private readonly double[] slopes;

    public ConcaveFunction(double start, IEnumerable<(double Length, double Slope)> pieces)
    {
        var allEdges = new List<double> { start };
        var allSlopes = new List<double>();
        foreach (var (length, slope) in pieces.Where(piece => piece.Length > 0))
        {
            if (allSlopes.Count > 0 && (length < Negligible || allSlopes[^1] - slope < Negligible))
            {
                allEdges[^1] += length;
                continue;
            }

            allEdges.Add(allEdges[^1] + length);
            allSlopes.Add(slope);
        }

        edges = [.. allEdges];
        slopes = [.. allSlopes];
    }

    public int PieceCount => slopes.Length;

    private IEnumerable<(double Length, double Slope)> Pieces =>
        slopes.Select((slope, k) => (edges[k + 1] - edges[k], slope));

    /// <summary>The least concave function above some points, which come in rising order of x.</summary>
    public static ConcaveFunction EnvelopeOf(IEnumerable<(double X, double Y)> points)
    {
        static double Slope((double X, double Y) a, (double X, double Y) b) => (b.Y - a.Y) / (b.X - a.X);
        var hull = new List<(double X, double Y)>();
        foreach (var point in points.Where(point => hull.Count == 0 || point.X > hull[^1].X + Negligible))
        {
            while (hull.Count > 1 && Slope(hull[^2], hull[^1]) <= Slope(hull[^1], point))
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(point);
        }

        return new ConcaveFunction(hull[0].X, hull.Zip(hull.Skip(1), (a, b) => (b.X - a.X, Slope(a, b))));
    }

    public double StartOf(int piece) => edges[piece];

    public double SlopeOf(int piece) => slopes[piece];

    /// <summary>Where a piece starts, and its slope, for each run of a pack. Below 0, it reads the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(Pack piece, out Pack start, out Pack slope)
    {
        var places = Pack.Max(piece, 0);
        start = 0;
        slope = 0;
        for (var lane = 0; lane < Pack.Width; lane++)
        {
            var own = double.ConvertToIntegerNative<int>(places[lane]);
            start = Pack.Where(Mask.Only(lane), edges[own], start);
            slope = Pack.Where(Mask.Only(lane), slopes[own], slope);
        }
    }

    /// <summary>The piece that holds x, or the nearest one, in some runs of a pack.</summary>
    public Pack PieceAt(in Pack x, Mask runs)
    {
        Pack piece = 0;
        if (slopes.Length > FewPieces)
        {
            foreach (var lane in runs)
            {
                Pack.Lane(ref piece, lane) = PieceAt(x[lane]);
            }

            return piece;
        }

        Pack count = 0;
        foreach (var edge in edges.AsSpan(1, slopes.Length - 1))
        {
            count += Pack.OnlyWhere(edge < x, 1);
        }

        return count;
    }

    /// <summary>The piece that holds x, or the nearest one; -1 if there is none.</summary>
    public int PieceAt(double x)
    {
        // The search keeps the last piece that starts below x between these two.
        var low = Math.Min(0, slopes.Length - 1);
        var high = slopes.Length - 1;
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = edges[middle] < x ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    /// <summary>The x up to which its slope is clearly above a level.</summary>
    public double EndOfSlopesAbove(double level) =>
        edges[slopes.TakeWhile(slope => slope > level + Negligible).Count()];

    /// <summary>f(to) − f(from), within its domain.</summary>
    public double Rise(double from, double to)
    {
        var low = Math.Min(from, to);
        var high = Math.Max(from, to);
        var rise = 0.0;
        for (var piece = Math.Max(0, PieceAt(low)); piece < slopes.Length && edges[piece] < high; piece++)
        {
            rise += slopes[piece] * Math.Max(0, Math.Min(high, edges[piece + 1]) - Math.Max(low, edges[piece]));
        }

        return to > from ? rise : -rise;
    }

    /// <summary>Cuts it at some points, and gives each piece a new slope from its middle and its old slope.</summary>
    public ConcaveFunction WithSlopes(IEnumerable<double> cuts, Func<double, double, double> newSlope)
    {
        double[] points = [.. edges.Concat(cuts.Where(cut => cut > edges[0] && cut < edges[^1])).Distinct().Order()];
        var pieces = points.Zip(points.Skip(1), (from, to) => (Length: to - from, Middle: (from + to) / 2));
        return new ConcaveFunction(
            edges[0],
            pieces.Select(piece => (piece.Length, newSlope(piece.Middle, slopes[PieceAt(piece.Middle)])))
        );
    }

    /// <summary>The slope at x: infinitely steep outside its domain.</summary>
    public double SlopeAt(double x) =>
        x <= edges[0] ? double.PositiveInfinity
        : x > edges[^1] ? double.NegativeInfinity
        : slopes[PieceAt(x)];

    /// <summary>
    /// The supremal convolution, x → max over a + b = x of this(a) + other(b). The pieces simply merge by slope.
    /// </summary>
    public ConcaveFunction Convolve(ConcaveFunction other) =>
        new(edges[0] + other.edges[0], Pieces.Concat(other.Pieces).OrderByDescending(piece => piece.Slope));

    /// <summary>x → this(x) + slope × min(x, edge), for a slope of 0 or more.</summary>
    public ConcaveFunction AddSlopeBelow(double edge, double slope)
    {
        if (slope <= 0)
        {
            return this;
        }

        var below = RestrictTo(edges[0], edge).Pieces.Select(piece => (piece.Length, piece.Slope + slope));
        return new ConcaveFunction(edges[0], below.Concat(RestrictTo(edge, edges[^1]).Pieces));
    }

    /// <summary>The same values, at points that lie a factor further from an origin.</summary>
    public ConcaveFunction Stretch(double origin, double factor) =>
        factor == 1
            ? this
            : new(
                origin + (factor * (edges[0] - origin)),
                Pieces.Select(piece => (factor * piece.Length, piece.Slope / factor))
            );

    /// <summary>x → this(-x).</summary>
    public ConcaveFunction Mirror() => new(-edges[^1], Pieces.Reverse().Select(piece => (piece.Length, -piece.Slope)));

    /// <summary>The same function on a smaller domain.</summary>
    public ConcaveFunction RestrictTo(double low, double high) =>
        new(
            Math.Max(low, edges[0]),
            slopes.Select((slope, k) => (Math.Min(high, edges[k + 1]) - Math.Max(low, edges[k]), slope))
        );
}
