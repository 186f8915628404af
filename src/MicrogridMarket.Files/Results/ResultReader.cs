using MicrogridMarket.Scenarios;
using nietras.SeparatedValues;

namespace MicrogridMarket.Files.Results;

/// <summary>Reads one of the tool's own tables, CSV or Parquet, a row at a time.</summary>
internal abstract class ResultReader(string path) : IDisposable
{
    private Dictionary<string, int>? indices;

    public abstract IReadOnlyList<string> Columns { get; }

    /// <summary>Opens a finished table by its CSV name, in either format; null if the folder has none.</summary>
    public static ResultReader? Of(string folder, string name) =>
        Path.Combine(folder, name) switch
        {
            var csv when File.Exists(csv) => OfCsv(csv),
            var csv when Path.ChangeExtension(csv, "parquet") is var parquet && File.Exists(parquet) =>
                ParquetTable.Read(parquet),
            _ => null,
        };

    public static ResultReader OfCsv(string path) => new Csv(path);

    /// <summary>Writes a finished table with the bytes that it has, or had, as CSV.</summary>
    public static void CopyAsCsv(string folder, string name, string target)
    {
        using var rows = Of(folder, name)
            ?? throw new InputException(
                $"{Path.Combine(folder, name)}: this file is missing; add --force to start again"
            );
        if (rows is Csv)
        {
            File.Copy(Path.Combine(folder, name), target, overwrite: true);
            return;
        }

        using var stream = File.Create(target);
        var file = new CsvFile(stream, string.Join(',', rows.Columns.Select(CsvFile.Cell)));
        while (rows.Next())
        {
            for (var k = 0; k < rows.Columns.Count; k++)
            {
                _ = ParquetTable.IsText(rows.Columns[k], rows.Columns)
                    ? file.Add(rows.Text(k))
                    : file.Add(rows.Number(k));
            }

            file.EndRow();
        }
    }

    public abstract bool Next();

    public abstract string Text(int column);

    public abstract double? Number(int column);

    public int IndexOf(string column) =>
        (
            indices ??= Columns
                .Index()
                .DistinctBy(each => each.Item)
                .ToDictionary(each => each.Item, each => each.Index)
        ).TryGetValue(column, out var index)
            ? index
            : throw Damaged($"there is no column {column}");

    public string Text(string column) => Text(IndexOf(column));

    public double? Number(string column) => Number(IndexOf(column));

    public InputException Damaged(string how) =>
        new($"{path}: {UserText.Plain(how)}; the file has been changed since mgmarket wrote it");

    public abstract void Dispose();

    private sealed class Csv(string path) : ResultReader(path)
    {
        private readonly SepReader reader = Sep.New(',')
            .Reader(options =>
                options with
                {
                    Unescape = true,
                    CreateToString = SepToString.PoolPerCol(maximumStringLength: 64),
                }
            )
            .From(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16));

        public override IReadOnlyList<string> Columns => reader.Header.ColNames;

        public override bool Next()
        {
            try
            {
                return reader.MoveNext();
            }
            catch (InvalidDataException)
            {
                throw Damaged("a row has too many or too few values");
            }
        }

        public override string Text(int column) => reader.Current[column].ToString();

        public override double? Number(int column) =>
            reader.Current[column].Span.IsEmpty ? null
            : reader.Current[column].TryParse<double>() is { } value && double.IsFinite(value) ? value
            : throw Damaged(
                $"line {reader.Current.LineNumberFrom} has "
                    + $"{UserText.Quoted(Text(column))} for {Columns[column]}, which is no number"
            );

        public override void Dispose() => reader.Dispose();
    }
}
