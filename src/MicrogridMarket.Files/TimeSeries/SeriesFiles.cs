using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Reads the columns that one scenario names. Each file, and its times, are read once.</summary>
internal sealed class SeriesFiles(string folder)
{
    private readonly Dictionary<string, Table> tables = [];
    private readonly Dictionary<string, TimedRows> timedRows = [];

    public IReadOnlyList<string> Paths => [.. tables.Keys.Select(Path.GetFullPath)];

    /// <param name="spec">The file.</param>
    /// <param name="header">The column.</param>
    /// <param name="scenarioZone">The zone of times without an offset, unless the series names its own.</param>
    public TimedColumn Read(FileSource spec, string header, DateTimeZone? scenarioZone)
    {
        var path = Path.Combine(folder, spec.File.Replace('\\', '/'));
        var table = tables.GetValueOrDefault(path) ?? (tables[path] = Table.Read(path));
        var column = table.Require(header);
        var key = string.Join('\0', [path, spec.Zone, spec.Stamps, .. (spec.Where ?? new Dictionary<string, string>()).Cast<object>()]);
        if (!timedRows.TryGetValue(key, out var rows))
        {
            var zone = spec.Zone is null ? scenarioZone : DateTimeZoneProviders.Tzdb[spec.Zone];
            timedRows[key] = rows = new TimedRows(table, Filter(table, spec.Where), zone, spec.Stamps);
        }

        return new TimedColumn(table, rows, column);
    }

    private static IReadOnlyList<Row> Filter(Table table, IReadOnlyDictionary<string, string>? where)
    {
        var rows = table.Rows;
        foreach (var (name, value) in where ?? new Dictionary<string, string>())
        {
            var column = table.Require(name);
            var kept = rows.Where(row => row[column] == value).ToList();
            rows = kept.Count > 0 ? kept : throw new InputException(
                $"{table.Path}: no row has {name} = {UserText.Quoted(value)}; {UserText.Suggest(value, rows.Select(row => row[column]).Distinct().Take(10_000))}");
        }

        return rows.Count > 0 ? rows : throw new InputException($"{table.Path}: the file has a header but no rows");
    }
}
