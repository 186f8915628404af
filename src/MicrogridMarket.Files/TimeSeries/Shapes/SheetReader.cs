using MicrogridMarket.Files.Tables;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Finds a series in a sheet, whatever its shape, and gives it in long form.</summary>
internal static class SheetReader
{
    /// <summary>It is empty if the sheet does not have the series.</summary>
    /// <param name="sheet">The sheet.</param>
    /// <param name="name">A column's header or number, or a row's label, if one is given.</param>
    /// <param name="spec">What else the user said.</param>
    /// <param name="note">Takes what was assumed.</param>
    public static List<SeriesTable> Find(Sheet sheet, string? name, FileSource spec, Action<string> note)
    {
        if (sheet.Rows.Count == 0)
        {
            return [];
        }

        if (EpwFile.IsOne(sheet))
        {
            return [EpwFile.Read(sheet, name)];
        }

        var wide = new WideTables(sheet, name, spec, note);
        if (name is null)
        {
            return wide.Find();
        }

        if (CellText.Whole(name) is { } number)
        {
            return ByNumber(sheet, number, name, wide, spec, note);
        }

        if (LongTables.HeaderAboveNumbers(sheet, name) is { } header)
        {
            return LongTables.From(sheet, header, name, note);
        }

        var alongRows = wide.Find();
        return alongRows.Count == 0 && sheet.RowWith(name) is >= 0 and var row
            ? LongTables.From(sheet, row, name, note)
            : alongRows;
    }

    /// <summary>
    /// A number is a header, or a row's label, only where the table's shape shows that. Otherwise it counts the
    /// columns.
    /// </summary>
    private static List<SeriesTable> ByNumber(
        Sheet sheet,
        int number,
        string name,
        WideTables wide,
        FileSource spec,
        Action<string> note
    )
    {
        var numbered = new NumberedColumns(sheet, number, name, spec, note);
        if (numbered.HeaderWithThatName() is { } header)
        {
            return LongTables.From(sheet, header, name, note);
        }

        return wide.HasTimesAlongARow && wide.Find() is [_, ..] rows ? rows : numbered.Find();
    }
}
