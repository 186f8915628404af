using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Drops comments, and keeps the rows that <c>where</c> asks for.</summary>
internal static class RowFilter
{
    // A suggestion is sought among this many different values.
    private const int MaxChoices = 10_000;

    /// <summary>Returns the parts that still have rows.</summary>
    public static List<SeriesTable> Apply(List<SeriesTable> parts, IReadOnlyDictionary<string, string>? where)
    {
        bool IsKept(Row row) => !row.IsComment || (where?.Values.Any(row.Cells.Contains) ?? false);
        var kept = parts.ConvertAll(part =>
            part.Rows.All(IsKept) ? part : part with { Rows = [.. part.Rows.Where(IsKept)] }
        );
        foreach (var (name, value) in where ?? new Dictionary<string, string>())
        {
            kept = Keep(kept, name, value);
        }

        kept.RemoveAll(part => part.Rows.Count == 0);
        return kept.Count > 0
            ? kept
            : throw new InputException($"{parts[0].Table.Path}: the file has a header but no rows");
    }

    private static List<SeriesTable> Keep(List<SeriesTable> parts, string name, string value)
    {
        var columns = parts.ConvertAll(part => part.Table.Require(name));
        var cells = parts.SelectMany((part, k) => part.Rows.Select(row => row[columns[k]]));
        var isExact = cells.Contains(value);
        var loose = CellText.Narrow(value);
        bool Matches(string cell) =>
            isExact ? cell == value : CellText.Narrow(cell).Equals(loose, StringComparison.OrdinalIgnoreCase);

        return isExact || cells.Any(Matches)
            ? [.. parts.Select((part, k) => part with { Rows = [.. part.Rows.Where(row => Matches(row[columns[k]]))] })]
            : throw new InputException(
                $"{parts[0].Table.Path}: no row has {name} = {UserText.Quoted(value)}; "
                    + UserText.Suggest(value, cells.Distinct().Take(MaxChoices))
            );
    }
}
