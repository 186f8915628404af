using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Rows whose times are written in one style.</summary>
/// <param name="Column">The series that they belong to.</param>
/// <param name="Style">What their headers say.</param>
/// <param name="Readings">Their times as written, in the file's order.</param>
/// <param name="TimeColumnOf">Gives the column of a row's time, for messages.</param>
internal sealed record DatedRows(
    SeriesColumn Column,
    TimeStyle Style,
    List<Reading> Readings,
    Func<int, int> TimeColumnOf
)
{
    public string Describe(int row) => Column.At(row).Part.Table.Describe(Column.At(row).Cells, TimeColumnOf(row));

    public InputException Refuse(int row, string rule) => new($"{Describe(row)}: {rule}");

    /// <summary>Changes each time in place.</summary>
    public void Change(Func<Reading, Reading> change)
    {
        for (var k = 0; k < Readings.Count; k++)
        {
            Readings[k] = change(Readings[k]);
        }
    }
}

/// <summary>A clock time, with its offset and the length of its interval where those are known.</summary>
internal readonly struct WrittenTime(DateTime local, TimeSpan? offset, TimeSpan? length)
{
    // These are whole seconds, which keeps the struct small.
    private const int None = int.MinValue;
    private readonly int offsetSeconds = (int?)offset?.TotalSeconds ?? None;
    private readonly int lengthSeconds = (int?)length?.TotalSeconds ?? None;

    public DateTime Local => local;

    public TimeSpan? Offset => offsetSeconds == None ? null : TimeSpan.FromSeconds(offsetSeconds);

    public TimeSpan? Length => lengthSeconds == None ? null : TimeSpan.FromSeconds(lengthSeconds);
}
