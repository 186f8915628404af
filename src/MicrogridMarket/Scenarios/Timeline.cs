using NodaTime;

namespace MicrogridMarket.Scenarios;

/// <summary>The study's periods and days. A day runs from the start's clock time to the same time next day.</summary>
public sealed class Timeline
{
    // A duration that passes a whole number of periods by less than this share of one is not rounded up.
    private const double PeriodTolerance = 1e-9;

    private readonly int[] dayStarts;

    internal Timeline(TimeSettings settings)
    {
        StepMinutes = settings.StepMinutes;
        Zone = settings.Zone is null ? null : TimeZones.Find(settings.Zone);
        var zone = Zone ?? DateTimeZone.ForOffset(Offset.FromTimeSpan(settings.Start.Offset));
        var start = Instant.FromDateTimeOffset(settings.Start).InZone(zone);
        var step = Duration.FromMinutes(StepMinutes);
        var days = new List<Horizon>();
        var count = 0;
        while (settings.Periods is { } periods ? count < periods : days.Count < (settings.Days ?? 1))
        {
            var dayEnd = start.LocalDateTime.PlusDays(days.Count + 1).InZoneLeniently(zone);
            var end = Math.Min((int)Math.Ceiling((dayEnd - start) / step), settings.Periods ?? int.MaxValue);
            days.Add(new Horizon(this, count, end - count));
            count = end;
        }

        // A zone that crosses the date line skips a whole day.
        Days = days.FindAll(day => day.Count > 0);
        Starts = [.. Enumerable.Range(0, count).Select(t => (start + (step * t)).ToDateTimeOffset())];
        dayStarts = [.. Days.Select(day => day.First)];
        Whole = new Horizon(this, 0, count);
    }

    /// <summary>Null if the scenario gives only an offset.</summary>
    internal DateTimeZone? Zone { get; }

    internal int StepMinutes { get; }

    /// <summary>The length of one period.</summary>
    public double Hours => StepMinutes / 60.0;

    /// <summary>Each period's start, in local time.</summary>
    public IReadOnlyList<DateTimeOffset> Starts { get; }

    /// <summary>The study's days, in order.</summary>
    public IReadOnlyList<Horizon> Days { get; }

    /// <summary>All periods as one horizon.</summary>
    public Horizon Whole { get; }

    /// <summary>The number of periods.</summary>
    public int Count => Starts.Count;

    /// <summary>Whether a period is the first of a day.</summary>
    public bool StartsDay(int period) => Array.BinarySearch(dayStarts, period) >= 0;

    /// <summary>Whether a period is the last of a day, or of the study.</summary>
    public bool EndsDay(int period) => period == Count - 1 || StartsDay(period + 1);

    /// <summary>Rounds a duration up to whole periods of the given length. Both are in hours.</summary>
    internal static int WholePeriods(double duration, double hours) =>
        (int)Math.Ceiling((duration / hours) - PeriodTolerance);

    /// <summary>How many periods of its day come before a period.</summary>
    internal int PeriodOfDay(int period)
    {
        var found = Array.BinarySearch(dayStarts, period);
        return period - dayStarts[found >= 0 ? found : ~found - 1];
    }

    internal string Describe(int period) => FormattableString.Invariant($"period {period} ({Starts[period].Show()})");
}
