using System.Globalization;
using MicrogridMarket.Files.Documents;
using MicrogridMarket.Files.Tables;
using MicrogridMarket.Files.TimeSeries;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Scenarios;

/// <summary>Reads a list of scenario parts from a table, a row each.</summary>
internal static class TableBinder
{
    public const string NoFiles = "must be written out here; no file is read";

    /// <summary>
    /// Puts the rows of any tables in place of their names. It is null after a problem has been reported.
    /// </summary>
    public static Mapping? WithTablesRead(Place place, Mapping mapping, KeyInfo[] keys, SeriesFiles? files)
    {
        var entries = new List<Entry>();
        foreach (var entry in mapping.Entries)
        {
            var key = Array.Find(keys, key => key.Name == entry.Key && key.Declaration.MayBeTable);
            var isTable = key is not null && entry.Value is Mapping or Scalar { IsNull: false };
            if ((isTable ? RowsOf(place.Inside(entry.Key, entry.Value), key!, files) : entry.Value) is { } value)
            {
                entries.Add(entry with { Value = value });
            }
        }

        return entries.Count == mapping.Entries.Count ? new Mapping(mapping.Origin, entries) : null;
    }

    /// <summary>A table's rows as a list of mappings, whose keys are its headers.</summary>
    private static Sequence? RowsOf(Place place, KeyInfo list, SeriesFiles? files)
    {
        var part = KeyInfo.ItemType(list.Type)!;
        var name = place.Node is Mapping { Entries: [{ Key: "file", Value: var given }] } ? given : place.Node;
        if (name is not Scalar { Text: var path } || files is null)
        {
            return (Sequence?)place.Refuse(name is Scalar ? NoFiles : "must be a list, or a table as {file: PATH}");
        }

        try
        {
            var keys = KeyInfo.Of(part).Select(key => key.Name).ToList();
            var table = files.OpenTable(path, place.Problems.Warn).TableWith(keys[0]);
            return new Sequence(
                place.Node.Origin,
                RowsOf(table, keys, part, list.Declaration.AllowsOtherColumns ? place.Problems.Warn : null)
            );
        }
        catch (InputException error)
        {
            return (Sequence?)place.Refuse(error.Message);
        }
    }

    private static List<Node> RowsOf(Table table, List<string> keys, Type part, Action<string>? warnOfOtherColumns)
    {
        var ofNumbers = KeyInfo
            .Of(part)
            .Where(key => key.Type == typeof(double) || key.Type == typeof(int))
            .Select(key => key.Name)
            .ToList();
        var columns = keys.Select(key => (Key: key, Index: table.Find(key)))
            .Where(column => column.Index >= 0)
            .ToList();
        var strange = table.Names.Where((name, k) => name.Length > 0 && !columns.Exists(column => column.Index == k));
        if (warnOfOtherColumns is not null && strange.Any())
        {
            warnOfOtherColumns(
                $"{table.Path}: these columns are not read: "
                    + $"{string.Join(", ", strange.Select(name => UserText.Quoted(name)))}."
            );
        }
        else if (strange.FirstOrDefault() is { } header)
        {
            throw new InputException(
                $"{table.Path}:{table.Header.Line}: unknown column {UserText.Quoted(header)}; "
                    + $"{UserText.Suggest(header, keys)}"
            );
        }

        var rows = table.Rows.Where(row => row.Filled > 0 && !row.IsComment).ToList();
        rows.ForEach(row => table.RequireAligned(row, isStrict: true));
        int[] numeric = [.. columns.Where(column => ofNumbers.Contains(column.Key)).Select(column => column.Index)];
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
