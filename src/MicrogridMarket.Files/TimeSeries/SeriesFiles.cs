using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Reads the columns that one scenario names. Each file, and its times, are read once.</summary>
internal sealed class SeriesFiles(string folder)
{
    private readonly Dictionary<(string Path, string? Encoding), TableFile> files = [];
    private readonly Dictionary<(Table Table, string Options), TimedRows?> axes = [];

    public IReadOnlyList<string> Paths => [.. files.Keys.Select(key => Path.GetFullPath(key.Path))];

    /// <param name="spec">The file.</param>
    /// <param name="header">The column.</param>
    /// <param name="timeline">The scenario's periods, if there is a scenario.</param>
    /// <param name="note">Takes what the user should know.</param>
    /// <returns>The column by time; or only its values, if it has no times and there is no scenario.</returns>
    public (TimedColumn? Timed, IEnumerable<double> Untimed) Read(
        FileSource spec,
        string header,
        Timeline? timeline,
        Action<string> note
    )
    {
        var key = (Path: Path.Combine(folder, spec.File.Replace('\\', '/')), spec.Encoding);
        var table = (
            files.GetValueOrDefault(key) ?? (files[key] = new TableFile(key.Path, note, spec.Encoding))
        ).TableWith(header, spec.Sheet);
        var column = table.Require(header);
        var rows = Filter(table, spec.Where);
        var options = string.Join(
            '\0',
            [
                spec.Zone,
                spec.Stamps,
                spec.DateOrder,
                spec.TypicalYear,
                spec.Start,
                spec.StepMinutes,
                .. spec.Time ?? [],
                .. spec.Where?.Cast<object>() ?? [],
            ]
        );

        // Times serve another column only if they left out no row, since that column may have a value there.
        if (!axes.TryGetValue((table, options), out var times))
        {
            times = new TimeAxis(table, spec, timeline, note).Read(rows, column);
            if (times?.Intervals.Length + times?.Skipped.Length == rows.Count)
            {
                axes[(table, options)] = times;
            }
        }

        var style = spec.Decimal is { } mark
            ? new NumberStyle(mark)
            : NumberStyle.Of(table, rows, [column], "say which with decimal: point or comma");
        return times is not null
            ? (new TimedColumn(table, times, column, style, spec), [])
            : (
                null,
                TimeAxis
                    .ValueRows(rows, column)
                    .Select(row =>
                        style.Read(row, column)
                        ?? throw new InputException($"{table.Describe(row, column)}: {style.Rule}")
                    )
            );
    }

    private static List<Row> Filter(Table table, IReadOnlyDictionary<string, string>? where)
    {
        var rows = table.Rows.Where(row => !row.IsRemark || (where?.Values.Any(row.Cells.Contains) ?? false)).ToList();
        foreach (var (name, value) in where ?? new Dictionary<string, string>())
        {
            var column = table.Require(name);
            var comparison = rows.Exists(row => row[column] == value)
                ? StringComparison.Ordinal
                : StringComparison.OrdinalIgnoreCase;
            var kept = rows.FindAll(row => row[column].Equals(value, comparison));
            rows =
                kept.Count > 0
                    ? kept
                    : throw new InputException(
                        $"{table.Path}: no row has {name} = {UserText.Quoted(value)}; "
                            + $"{UserText.Suggest(value, rows.Select(row => row[column]).Distinct().Take(10_000))}"
                    );
        }

        return rows.Count > 0 ? rows : throw new InputException($"{table.Path}: the file has a header but no rows");
    }
}
