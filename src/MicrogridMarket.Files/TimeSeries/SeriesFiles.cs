using MicrogridMarket.Files.Networks;
using MicrogridMarket.Files.Tables;
using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>A series as a file gives it.</summary>
/// <param name="Timed">
/// Its values by time. It is null if it has no times, and there is no scenario to lend it any.
/// </param>
/// <param name="Untimed">In that case, its values in order.</param>
internal sealed record FileValues(TimedColumn? Timed, double[] Untimed);

/// <summary>Reads the files that one scenario names. Each file of series, and its times, are read once.</summary>
internal sealed class SeriesFiles(string folder)
{
    private readonly Dictionary<(string Path, string? Encoding), TableFile> files = [];
    private readonly Dictionary<
        (string Source, Timeline? Timeline),
        (TimedRows Times, List<string> Notes)
    > knownTimes = [];

    private readonly List<string> networkPaths = [];

    public IReadOnlyList<string> Paths =>
        [.. files.Keys.Select(key => key.Path).Concat(networkPaths).Select(Path.GetFullPath)];

    public Network ReadNetwork(string file, Action<string> note)
    {
        networkPaths.Add(PathOf(file));
        return NetworkFile.Read(PathOf(file), note);
    }

    public TableFile OpenTable(string file, Action<string> note) => Open(PathOf(file), encoding: null, note);

    /// <param name="spec">The file.</param>
    /// <param name="header">The column, if one is given.</param>
    /// <param name="timeline">The scenario's periods, if there is a scenario.</param>
    /// <param name="note">Takes what the user should know.</param>
    public FileValues Read(FileSource spec, string? header, Timeline? timeline, Action<string> note)
    {
        string[] patterns = [.. spec.MoreFiles.Prepend(spec.File).Select(PathOf)];
        var tables = patterns
            .SelectMany(FilePattern.Expand)
            .Distinct()
            .SelectMany(path => TablesIn(path, spec, header, note));
        var parts = RowFilter.Apply([.. tables], spec.Where);
        var isOneSheet = parts.TrueForAll(part => part.Table.Path == parts[0].Table.Path);
        var column = new SeriesColumn(isOneSheet ? parts[0].Table.Path : patterns[0], parts, spec);

        var key = (SourceOf(column, spec), timeline);
        if (knownTimes.TryGetValue(key, out var known))
        {
            known.Notes.ForEach(note);
            return new FileValues(new TimedColumn(column, known.Times, spec, note), []);
        }

        var notes = new List<string>();
        var axis = new TimeAxis(column, spec, timeline, notes.Add);
        var times = axis.Read();
        notes.ForEach(note);
        if (times is null)
        {
            return new FileValues(Timed: null, UntimedValues(column, axis.UndatedOrder, spec, note));
        }

        // Times serve another column only if they left out no row, since that column may have a value there.
        if (axis.UsedEveryRow && !parts[0].WasWide)
        {
            knownTimes[key] = (times, notes);
        }

        return new FileValues(new TimedColumn(column, times, spec, note), []);
    }

    /// <summary>
    /// A text that is the same for two columns exactly if they have the same rows and the same times.
    /// </summary>
    private static string SourceOf(SeriesColumn column, FileSource spec)
    {
        object?[] options =
        [
            spec.Zone,
            spec.Stamps,
            spec.DateOrder,
            spec.TypicalYear,
            spec.Start,
            spec.StepMinutes,
            spec.Encoding,
        ];
        var parts = column.Parts.Select(part =>
            $"{part.Table.Path}:{part.Table.Header.Line}:{part.Rows.Count}:{part.WasWide}"
        );
        return string.Join('\0', [.. options, .. parts, .. spec.Time ?? [], .. spec.Where?.Cast<object>() ?? []]);
    }

    private static double[] UntimedValues(
        SeriesColumn column,
        IReadOnlyList<int> rows,
        FileSource spec,
        Action<string> note
    )
    {
        double ValueOf(int row) =>
            column.TryRead(row) is not { } value ? throw column.NoNumber(row)
            : double.IsNaN(value)
                ? throw new InputException(
                    $"{column.Describe(row)}: this is a gap; to fill it, give the series a start and fill"
                )
            : value;

        double[] values = [.. rows.Select(ValueOf)];
        MissingCodes.Warn(values, k => column.Locate(rows[k]), spec, note);
        return values;
    }

    private string PathOf(string file) => Path.Combine(folder, file.Replace('\\', '/'));

    private TableFile Open(string path, string? encoding, Action<string> note) =>
        files.GetValueOrDefault((path, encoding)) ?? (files[(path, encoding)] = new TableFile(path, note, encoding));

    private List<SeriesTable> TablesIn(string path, FileSource spec, string? header, Action<string> note)
    {
        var sheets = Open(path, spec.Encoding, note).Sheets(header, spec.Sheet, spec.Decimal);
        var tables = sheets.SelectMany(sheet => SheetReader.Find(sheet, header, spec, note)).ToList();
        if (tables.Count > 0)
        {
            return tables;
        }

        var largest = sheets.MaxBy(sheet => sheet.Rows.Count)!;
        var names = largest.Top.Select(row => row.Cells.Where(CellText.IsWord).ToList()).MaxBy(words => words.Count)
            ?? [];
        throw header is null && largest.Rows.Count > 0
            ? new InputException(
                $"{largest.Name}: it has no column for each period, so name the column of values with column"
                    + (names.Count > 0 ? $", such as {UserText.Quoted(names[^1])}" : ", by its number from 1")
            )
            : TableFile.NoColumn(largest, header ?? "");
    }
}
