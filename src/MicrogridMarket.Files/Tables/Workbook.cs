using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Tables;

/// <summary>Reads an Excel workbook's sheets. Dates and times become ISO 8601 text.</summary>
internal static class Workbook
{
    /// <summary>By the signature of a zip file (xlsx) or of a compound file (xls).</summary>
    public static bool IsOne(byte[] bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<Sheet> Read(byte[] bytes, string path)
    {
        try
        {
            if (bytes[0] == 'P')
            {
                using var zip = new ZipArchive(new MemoryStream(bytes));
                if (zip.Entries.Sum(entry => (double)entry.Length) > Limits.FileBytes)
                {
                    throw new InputException($"{path}: the workbook unpacks to more than {Limits.FileBytes >> 20} MB");
                }
            }

            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            var sheets = new List<Sheet>();
            var cells = 0L;
            do
            {
                cells += (long)reader.RowCount * reader.FieldCount;
                if (cells > Limits.Cells)
                {
                    throw new InputException(
                        $"{path}: the workbook spans more than {Limits.Cells / 1_000_000} million cells"
                    );
                }

                var name = reader.ResultsCount > 1 ? $"{path}[{reader.Name}]" : path;
                sheets.Add(ReadSheet(reader, name) with { Label = reader.Name ?? "" });
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook surfaces as any of a dozen kinds of exception.
            throw new InputException($"{path}: this cannot be read as an Excel workbook: {error.Message}");
        }
    }

    private static Sheet ReadSheet(IExcelDataReader reader, string name)
    {
        var rows = new SheetBuilder(name);
        for (var line = 1; reader.Read(); line++)
        {
            var values = Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).ToArray();
            rows.Add(line, Array.ConvertAll(values, Text), Array.ConvertAll(values, value => value is double or int));
        }

        return rows.ToSheet(separator: null);
    }

    // A serial number holds a time only to within rounding, and a time of day alone lies on the day before 1900.
    private static string Text(object? value) =>
        value switch
        {
            DateTime time when time.AddMilliseconds(500) is var rounded && rounded.Year <= 1900 => Text(
                rounded - new DateTime(1899, 12, 31)
            ),
            DateTime time => time.AddMilliseconds(500).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            TimeSpan span when (int)Math.Round(span.TotalMinutes) is var minutes => FormattableString.Invariant(
                $"{minutes / 60:00}:{minutes % 60:00}"
            ),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };
}
