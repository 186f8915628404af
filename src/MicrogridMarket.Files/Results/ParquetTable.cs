using System.Globalization;
using MicrogridMarket.Scenarios;
using Parquet;
using Parquet.Schema;

namespace MicrogridMarket.Files.Results;

/// <summary>
/// The tool's tables as Parquet: the same columns and values as in CSV, in groups of rows, so that memory stays flat.
/// </summary>
internal static class ParquetTable
{
    private const int RowsInAGroup = 100_000;

    private static readonly HashSet<string> Texts =
    [
        "time",
        "microgrid",
        "market",
        "asset",
        "bus",
        "line",
        "period",
        "participant",
        "side",
        "strategy",
        "against",
        "members",
        "choice",
        "best_alternative",
        "alternative",
        "measure",
        "problem",
        "name",
        "note",
        "chart",
        "series",
        "x_label",
        "y_label",
    ];

    private static readonly HashSet<string> Wholes =
    [
        "run",
        "point",
        "case",
        "on",
        "firm",
        "outage",
        "congested",
        "rounds",
        "converged",
        "compromise",
        "index",
        "holds",
        "stand_in",
    ];

    /// <summary>
    /// A sweep's own columns are named by their keys, which hold a dot, and may hold any value. Among the shares,
    /// <c>market</c> is a sum of money.
    /// </summary>
    public static bool IsText(string column, IReadOnlyList<string> columns) =>
        (Texts.Contains(column) && !(column == "market" && columns.Contains("shapley")))
        || column.Contains('.', StringComparison.Ordinal);

    public static void Write(ResultReader rows, Stream stream) =>
        Task.Run(async () =>
            {
                DataField[] fields =
                [
                    .. rows.Columns.Select(name => new DataField(
                        name,
                        IsText(name, rows.Columns) ? typeof(string)
                            : Wholes.Contains(name) ? typeof(int?)
                            : typeof(double?)
                    )),
                ];
                await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
                var isText = Array.ConvertAll(fields, field => IsText(field.Name, rows.Columns));
                var texts = Array.ConvertAll(fields, _ => new List<string?>());
                var numbers = Array.ConvertAll(fields, _ => new List<double?>());
                for (var hasRow = rows.Next(); hasRow; )
                {
                    for (var count = 0; hasRow && count < RowsInAGroup; count++, hasRow = rows.Next())
                    {
                        for (var k = 0; k < fields.Length; k++)
                        {
                            if (isText[k])
                            {
                                texts[k].Add(rows.Text(k));
                            }
                            else
                            {
                                numbers[k].Add(rows.Number(k));
                            }
                        }
                    }

                    using var group = writer.CreateRowGroup();
                    foreach (var (k, field) in fields.Index())
                    {
                        await (
                            isText[k] ? group.WriteAsync(field, texts[k])
                            : Wholes.Contains(field.Name)
                                ? group.WriteAsync<int>(field, numbers[k].Select(value => (int?)value).ToArray())
                            : group.WriteAsync<double>(field, numbers[k].ToArray())
                        );
                        texts[k].Clear();
                        numbers[k].Clear();
                    }
                }
            })
            .GetAwaiter()
            .GetResult();

    public static ResultReader Read(string path)
    {
        try
        {
            return new Reader(path, Task.Run(() => ParquetReader.CreateAsync(path)).GetAwaiter().GetResult());
        }
        catch (IOException error)
        {
            throw new InputException($"{path}: this cannot be read as Parquet: {error.Message}");
        }
    }

    private sealed class Reader(string path, ParquetReader file) : ResultReader(path)
    {
        private Array[] values = [];
        private int group;
        private int row;

        public override IReadOnlyList<string> Columns { get; } = [.. file.Schema.DataFields.Select(each => each.Name)];

        public override bool Next()
        {
            for (row++; values.Length == 0 || row >= values[0].Length; row = 0)
            {
                if (group == file.RowGroupCount)
                {
                    return false;
                }

                values = Task.Run(() => ReadGroup(group++)).GetAwaiter().GetResult();
            }

            return true;
        }

        public override string Text(int column) =>
            values[column] is string?[] texts
                ? texts[row] ?? ""
                : Number(column)?.ToString(CultureInfo.InvariantCulture) ?? "";

        public override double? Number(int column) =>
            values[column] switch
            {
                double?[] numbers => numbers[row],
                int?[] wholes => wholes[row],
                _ => UserText.Number(Text(column)),
            };

        public override void Dispose() => file.DisposeAsync().AsTask().GetAwaiter().GetResult();

        private async Task<Array[]> ReadGroup(int index)
        {
            using var reader = file.OpenRowGroupReader(index);
            var columns = new List<Array>();
            foreach (var field in file.Schema.DataFields)
            {
                columns.Add(
                    IsText(field.Name, Columns) ? new string?[reader.RowCount]
                    : Wholes.Contains(field.Name) ? new int?[reader.RowCount]
                    : new double?[reader.RowCount]
                );
                await (
                    columns[^1] switch
                    {
                        string?[] texts => reader.ReadAsync(field, texts.AsMemory()),
                        int?[] wholes => reader.ReadAsync<int>(field, wholes.AsMemory()),
                        var numbers => reader.ReadAsync<double>(field, ((double?[])numbers).AsMemory()),
                    }
                );
            }

            return [.. columns];
        }
    }
}
