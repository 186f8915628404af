using System.Globalization;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Reports;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>
/// A plain table that never wraps a number, so that it reads the same in a terminal, a pipe and a log.
/// </summary>
/// <param name="textColumns">How many of the first columns are aligned left.</param>
/// <param name="headers">The columns' names.</param>
internal sealed class TextTable(int textColumns, params string[] headers)
{
    private readonly List<string[]> rows = [];

    /// <summary>A number with thousands marks and no negative zero; a dash for none.</summary>
    public static string Number(double? value, int decimals = 2) =>
        value is { } number
            ? (Math.Round(number, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture)
            : "-";

    /// <summary>A number with its noun, such as "1 run" or "2,000 runs".</summary>
    public static string Count(int count, string noun) => $"{Number(count, 0)} {noun}{(count == 1 ? "" : "s")}";

    public static string Interval(double[]? ends) => ends is null ? "-" : $"{Number(ends[0])} to {Number(ends[1])}";

    /// <summary>Prints a table under its title, after an empty line.</summary>
    public static void Print(Streams streams, ShownTable shown)
    {
        streams.Out.WriteLine();
        streams.Say($"{shown.Title}");
        var table = new TextTable(shown.TextColumns, shown.Headers);
        shown.Rows.ForEach(row => table.Add(row));
        table.Print(streams);
    }

    public void Add(params string[] cells) => rows.Add(Array.ConvertAll(cells, UserText.Plain));

    public void Print(Streams streams)
    {
        var widths = headers
            .Select((header, k) => rows.Select(row => row[k].Length).Append(header.Length).Max())
            .ToArray();
        foreach (var row in rows.Prepend([.. widths.Select(width => new string('-', width))]).Prepend(headers))
        {
            streams.Out.WriteLine(
                string.Join(
                        "  ",
                        row.Select((cell, k) => k < textColumns ? cell.PadRight(widths[k]) : cell.PadLeft(widths[k]))
                    )
                    .TrimEnd()
            );
        }
    }
}
