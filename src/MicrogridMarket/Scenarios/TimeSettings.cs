using NodaTime;

namespace MicrogridMarket.Scenarios;

/// <summary>The study's periods: the scenario's <c>time</c> key.</summary>
public sealed record TimeSettings : ScenarioPart
{
    // Kept outside the record, so that a copy with other keys does not inherit it.
    private Known known;

    [Key("The start of the first period, in ISO 8601 with its offset: `2025-07-01T00:00:00-05:00`.")]
    public required DateTimeOffset Start { get; init; }

    [Key(
        "An IANA time zone, such as `Europe/Berlin`. A day then has 23 or 25 hours at a clock change.",
        Default = "the start's offset"
    )]
    public string? Zone { get; init; }

    [Key("The number of days.", Min = 1, Max = 3660, Default = "1")]
    public int? Days { get; init; }

    [Key("The number of periods, in place of `days`.", Min = 1, Max = 1_100_000)]
    public int? Periods { get; init; }

    [Key("The length of a period: 5, 15, 30 or 60.", Unit = "minutes")]
    public int StepMinutes { get; init; } = 60;

    internal Timeline Timeline =>
        known.Entry is { } entry && ReferenceEquals(entry.Owner, this) ? entry.Timeline : MakeTimeline();

    public override IEnumerable<KeyProblem> Validate()
    {
        if (StepMinutes is not (5 or 15 or 30 or 60))
        {
            yield return new("step_minutes", "must be 5, 15, 30 or 60");
        }

        if (Days is not null && Periods is not null)
        {
            yield return new("periods", "must not be given together with days");
        }

        if (Start.Year is < 1900 or > 9000)
        {
            yield return new("start", "must lie in the years 1900 to 9000");
        }

        if (Zone is null)
        {
            yield break;
        }

        if (TimeZones.Find(Zone) is not { } zone)
        {
            yield return new("zone", "must be an IANA time zone, such as Europe/Berlin or America/Chicago");
        }
        else if (
            Instant.FromDateTimeOffset(Start).InZone(zone).ToDateTimeOffset() is var local
            && local.Offset != Start.Offset
        )
        {
            yield return new("start", $"is {local.Show()} in {Zone}; each day begins at that clock time")
            {
                IsWarning = true,
            };
        }
    }

    private Timeline MakeTimeline()
    {
        var timeline = new Timeline(this);
        known = new Known(new KnownTimeline(this, timeline));
        return timeline;
    }

    /// <summary>
    /// A copy of these settings may differ from them, so it must not take their timeline for its own.
    /// </summary>
    private sealed class KnownTimeline(TimeSettings owner, Timeline timeline)
    {
        public TimeSettings Owner => owner;

        public Timeline Timeline => timeline;
    }

    /// <summary>It plays no part in whether two settings are equal.</summary>
    private readonly record struct Known(KnownTimeline? Entry)
    {
        public bool Equals(Known other) => true;

        public override int GetHashCode() => 0;
    }
}
