using MicrogridMarket.Files.Tables;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>A series, or a part of one, in long form: a row for each interval.</summary>
/// <param name="Table">The table.</param>
/// <param name="Column">The column of the values.</param>
internal sealed record SeriesTable(Table Table, int Column)
{
    /// <summary>The rows that may hold the series.</summary>
    public IReadOnlyList<Row> Rows { get; init; } = Table.Rows;

    /// <summary>Values from this one up stand for a gap, as a file's standard says.</summary>
    public double MissingFrom { get; init; } = double.PositiveInfinity;

    /// <summary>The fixed offset that a weather file states for its times.</summary>
    public DateTimeZone? WeatherZone { get; init; }

    /// <summary>Whether the table was turned from one with a column for each period.</summary>
    public bool WasWide { get; init; }

    public bool HasNumber(Row row) => NumberStyle.LooksNumeric(row[Column]);
}
