using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>One column of a file, by time.</summary>
internal sealed class TimedColumn(Table table, TimedRows rows, int column)
{
    /// <summary>Its mean over each period. Only the rows that the study covers need to hold a number.</summary>
    public double[] Over(Timeline timeline, Action<string> note)
    {
        var step = Duration.FromMinutes(timeline.StepMinutes);
        var values = timeline.Starts.Select(start => MeanOver(start, step)).ToArray();
        if (rows.Step != step)
        {
            note($"{table.Path}: its steps of {rows.Step.TotalMinutes.Show()} minutes are {(rows.Step < step ? "averaged" : "held")} over periods of {timeline.StepMinutes} minutes.");
        }

        return values;
    }

    /// <summary>The local days that it covers from midnight to midnight, with a number in every row and no clock change.</summary>
    public Dictionary<LocalDate, double[]> WholeDays(DateTimeZone zone, int stepMinutes)
    {
        var step = Duration.FromMinutes(stepMinutes);
        var days = new Dictionary<LocalDate, double[]>();
        foreach (var date in rows.Starts.Select(start => start.InZone(zone).Date).Distinct())
        {
            var midnight = zone.AtStartOfDay(date);
            var starts = Enumerable.Range(0, 24 * 60 / stepMinutes).Select(k => midnight + (step * k)).ToList();
            var fine = Duration.Min(step, rows.Step);
            var isWhole = zone.AtStartOfDay(date.PlusDays(1)) - midnight == Duration.FromDays(1) && Enumerable.Range(0, (int)(Duration.FromDays(1) / fine))
                .All(k => rows.IndexAt((midnight + (fine * k)).ToInstant()) is >= 0 and var index && rows.Rows[index][column].Length > 0);
            if (isWhole)
            {
                days[date] = [.. starts.Select(start => MeanOver(start.ToDateTimeOffset(), step))];
            }
        }

        return days;
    }

    /// <summary>The file and the line that hold a time.</summary>
    public string Locate(DateTimeOffset time) => $"{table.Path}:{rows.Rows[rows.IndexAt(Instant.FromDateTimeOffset(time))].Line}";

    private double MeanOver(DateTimeOffset start, Duration length)
    {
        var at = Instant.FromDateTimeOffset(start);
        var (end, mean) = (at + length, 0.0);
        while (at < end)
        {
            var index = rows.IndexAt(at);
            if (index < 0)
            {
                string Local(Instant instant) => instant.ToDateTimeOffset().ToOffset(start.Offset).Show();
                throw new InputException(
                    $"{table.Path}: there is no row for {Local(at)}; the rows run from {Local(rows.Starts[0])} to {Local(rows.Starts[^1] + rows.Step)}, in steps of {rows.Step.TotalMinutes.Show()} minutes");
            }

            var row = rows.Rows[index];
            var until = Instant.Min(end, rows.Starts[index] + rows.Step);
            mean += (until - at) / length * (UserText.Number(row[column])
                ?? throw new InputException($"{table.Describe(row, column)}: must be a number with a decimal point"));
            at = until;
        }

        return mean;
    }
}
