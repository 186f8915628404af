using System.Globalization;
using MicrogridMarket.Files.Documents;
using MicrogridMarket.Files.Tables;
using MicrogridMarket.Files.TimeSeries;
using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Scenarios;

/// <summary>Reads the files that a network names, so that the scenario holds the whole network itself.</summary>
internal static class NetworkBinder
{
    private const string NoFiles = "must be written out here; no file is read";

    private static readonly string[] ColumnsOfText = ["name", "from", "to", "open_at"];

    /// <summary>The keys with their file's buses and lines. It is null after a problem has been reported.</summary>
    public static NetworkSettings? WithFileRead(Place place, NetworkSettings keys, SeriesFiles? files)
    {
        var file = place.Inside("file", place.Node.Child("file")!);
        if (files is null)
        {
            return (NetworkSettings?)file.Refuse(NoFiles);
        }

        try
        {
            var network = files.ReadNetwork(keys.File!, place.Problems.Warn);
            if (network.Generators.Length > 0)
            {
                file.Warn(
                    $"its {network.Generators.Length} generators are left out of the study, since plant "
                        + "belongs to microgrids"
                );
            }

            var written = NetworkBuilder.WrittenOut(keys, network);
            var problems = written.Validate().ToList();
            problems.ForEach(place.Report);
            return problems.Count == 0 ? written : null;
        }
        catch (InputException error)
        {
            return (NetworkSettings?)file.Refuse(error.Message);
        }
    }

    /// <summary>
    /// Puts the rows of any tables in place of their names. It is false after a problem has been reported.
    /// </summary>
    public static bool ReadTables(ref Place place, SeriesFiles? files)
    {
        if (place.Node is not Mapping mapping)
        {
            return true;
        }

        var entries = new List<Entry>();
        foreach (var entry in mapping.Entries)
        {
            var isTable = entry is { Key: "buses" or "lines", Value: Mapping or Scalar { IsNull: false } };
            var part = entry.Key == "buses" ? typeof(BusSettings) : typeof(LineSettings);
            if ((isTable ? RowsOf(place.Inside(entry.Key, entry.Value), part, files) : entry.Value) is { } value)
            {
                entries.Add(entry with { Value = value });
            }
        }

        place = place with { Node = new Mapping(mapping.Origin, entries) };
        return entries.Count == mapping.Entries.Count;
    }

    /// <summary>A table's rows as a list of mappings, whose keys are its headers.</summary>
    private static Sequence? RowsOf(Place place, Type part, SeriesFiles? files)
    {
        var name = place.Node is Mapping { Entries: [{ Key: "file", Value: var given }] } ? given : place.Node;
        if (name is not Scalar { Text: var path } || files is null)
        {
            return (Sequence?)place.Refuse(name is Scalar ? NoFiles : "must be a list, or a table as {file: PATH}");
        }

        try
        {
            var keys = KeyInfo.Of(part).Select(key => key.Name).ToList();
            var table = files.OpenTable(path, place.Problems.Warn).TableWith(keys[0]);
            return new Sequence(place.Node.Origin, RowsOf(table, keys));
        }
        catch (InputException error)
        {
            return (Sequence?)place.Refuse(error.Message);
        }
    }

    private static List<Node> RowsOf(Table table, List<string> keys)
    {
        var columns = keys.Select(key => (Key: key, Index: table.Find(key)))
            .Where(column => column.Index >= 0)
            .ToList();
        var strange = table.Names.Where((name, k) => name.Length > 0 && !columns.Exists(column => column.Index == k));
        if (strange.FirstOrDefault() is { } header)
        {
            throw new InputException(
                $"{table.Path}:{table.Header.Line}: unknown column {UserText.Quoted(header)}; "
                    + $"{UserText.Suggest(header, keys)}"
            );
        }

        var rows = table.Rows.Where(row => row.Filled > 0 && !row.IsComment).ToList();
        rows.ForEach(row => table.RequireAligned(row, isStrict: true));
        int[] numeric =
        [
            .. columns.Where(column => !ColumnsOfText.Contains(column.Key)).Select(column => column.Index),
        ];
        var style = NumberStyle.Of(table, rows, numeric, "write one of them with more or fewer decimals");

        string TextOf(Row row, int column) =>
            numeric.Contains(column)
                ? (
                    style.Read(row, column) ?? throw new InputException($"{table.Describe(row, column)}: {style.Rule}")
                ).ToString("R", CultureInfo.InvariantCulture)
                : row[column];

        return rows.ConvertAll<Node>(row =>
        {
            var origin = new Origin(table.Path, row.Line);
            var filled = columns.Where(column => row[column.Index].Length > 0);
            return new Mapping(
                origin,
                [
                    .. filled.Select(column => new Entry(
                        column.Key,
                        origin,
                        new Scalar(origin, TextOf(row, column.Index), isQuoted: false)
                    )),
                ]
            );
        });
    }
}
