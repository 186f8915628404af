namespace MicrogridMarket.Files.Reports;

internal enum Mark
{
    Line,

    /// <summary>A thin line, to set others against.</summary>
    Reference,

    Dots,
    DottedLine,

    /// <summary>A large marker on a chosen point.</summary>
    Star,

    /// <summary>The area between Y and Y2.</summary>
    Area,

    /// <summary>A pale area between Y and Y2, in the colour of the trace that follows.</summary>
    Band,

    /// <summary>In row Y, a bar from X to Y2.</summary>
    Bar,

    /// <summary>In row Y, a thin line from X to Y2.</summary>
    Whisker,

    /// <summary>A shade over the whole height, from X to Y.</summary>
    Shade,

    /// <summary>Each of the trace's texts, just above its point.</summary>
    Text,
}

/// <summary>One named set of points. A null name keeps it out of the legend.</summary>
internal sealed record Trace(string? Name, Mark Mark, double[] X, double[] Y, double[]? Y2 = null)
{
    /// <summary>
    /// As 0xRRGGBB, where its colour has a meaning. Its line is then solid, and its markers are round.
    /// </summary>
    public uint? Colour { get; init; }

    /// <summary>One for each point of a <see cref="Mark.Text"/>.</summary>
    public string[] Texts { get; init; } = [];

    public static Trace Of(string? name, Mark mark, IEnumerable<(double X, double Y)> points)
    {
        var all = points.ToList();
        return new(name, mark, [.. all.Select(point => point.X)], [.. all.Select(point => point.Y)]);
    }
}

/// <summary>What a picture shows, apart from how it is drawn.</summary>
/// <param name="Kind">Names its saved file.</param>
/// <param name="Title">Its heading.</param>
/// <param name="XLabel">With its unit.</param>
/// <param name="YLabel">Likewise.</param>
/// <param name="Traces">From back to front.</param>
internal sealed record Chart(string Kind, string Title, string XLabel, string YLabel, IReadOnlyList<Trace> Traces)
{
    public const string TimeAxis = "Local time";

    public string Caption { get; init; } = "";

    /// <summary>If set, Y counts these rows from the top.</summary>
    public IReadOnlyList<string>? Rows { get; init; }

    /// <summary>If set, X counts periods with these ISO 8601 starts.</summary>
    public IReadOnlyList<string>? Times { get; init; }

    /// <summary>If set, X counts things with these names.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>Whether it is a drawing, whose axes mean nothing.</summary>
    public bool IsDrawing { get; init; }

    /// <summary>If set, what lies outside is cut off.</summary>
    public (double Low, double High)? YRange { get; init; }

    /// <summary>A value for each period, held from its start to its end.</summary>
    public static double[] Held(IEnumerable<double> values) => [.. values.SelectMany(value => new[] { value, value })];

    public static double[] Edges(int periods) =>
        [.. Enumerable.Range(0, periods).SelectMany(t => new double[] { t, t + 1 })];

    /// <summary>At most about so many of some items, evenly spread, with the last.</summary>
    public static IEnumerable<T> Thinned<T>(IReadOnlyList<T> items, int maxCount) =>
        items.Where((_, k) => k % (1 + ((items.Count - 1) / maxCount)) == 0 || k == items.Count - 1);
}
