namespace MicrogridMarket.Cli.Terminal;

/// <summary>
/// A small column chart in block characters. Each column shows the mean of the values that fall in it.
/// </summary>
internal static class TextPlot
{
    private const int Width = 66;
    private const int Height = 8;
    private const int StepsInARow = 8;
    private const string Eighths = " ▁▂▃▄▅▆▇█";

    public static void Print(Streams streams, double[] values)
    {
        var width = values.Length < Width ? Width / values.Length * values.Length : Width;
        int Edge(int column) => (int)((long)column * values.Length / width);
        var columns = Enumerable
            .Range(0, width)
            .Select(k => values[Edge(k)..Math.Max(Edge(k) + 1, Edge(k + 1))].Average())
            .ToArray();
        var low = columns.Min();
        var high = columns.Max();
        var heights = Array.ConvertAll(columns, value =>
            1 + (high > low ? (int)Math.Round((value - low) / (high - low) * ((StepsInARow * Height) - 1)) : 0)
        );
        for (var row = Height - 1; row >= 0; row--)
        {
            var label =
                row == Height - 1 ? FormattableString.Invariant($"{high:G5}")
                : row == 0 ? FormattableString.Invariant($"{low:G5}")
                : "";
            var blocks = heights.Select(height => Eighths[Math.Clamp(height - (StepsInARow * row), 0, StepsInARow)]);
            streams.Out.WriteLine($"{label, 10} │{string.Concat(blocks)}".TrimEnd());
        }
    }
}
