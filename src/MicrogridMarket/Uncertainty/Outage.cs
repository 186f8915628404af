using MathNet.Numerics.Distributions;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

/// <summary>How an outage rate follows from x, the hours under repair for each hour in service.</summary>
public enum RepairForm
{
    /// <summary>The steady-state unavailability, x ÷ (1 + x).</summary>
    SteadyState,

    /// <summary>The ratio x itself, which is near that only while x is small.</summary>
    Ratio,
}

/// <summary>
/// The forced outage rate of a unit, a connection or the feeder, from independent causes: Basu et al. (2024), eq. 9 to
/// 13.
/// </summary>
public sealed record Outage : ScenarioPart
{
    private const double HoursInAYear = 8760;

    // A rate that lies exactly on the threshold must not pass it through rounding.
    private const double RateTolerance = 1e-12;

    [Key(
        "The probability of being out in a period. Any causes below add to it. A bare value sets this.",
        Min = 0,
        Max = 1,
        Shorthand = true
    )]
    public Series Rate { get; init; } = 0;

    [Key("The mean length of an outage; at least one period is taken.", Unit = "hours", Min = 0, AboveMin = true)]
    public double RepairHours { get; init; } = 24;

    [Key(
        "Repairable failures. With x = this × `repair_hours` ÷ 8760, their rate follows from `repair_form`.",
        Unit = "a year",
        Min = 0
    )]
    public double Failures { get; init; }

    [Key("`steady_state` is x ÷ (1 + x). `ratio` is x itself, which is near it only while x is small.")]
    public RepairForm RepairForm { get; init; }

    [Key("Failure through age.", Default = "none")]
    public Ageing? Ageing { get; init; }

    [Key("Failures λ through weather. Their rate is 1 − exp(−λ × 1 hour), at any step.", Unit = "per hour", Min = 0)]
    public Series WeatherFailures { get; init; } = 0;

    [Key(
        "Where the probability of being out is above this, plans know of the outage, and it happens in every run.",
        Min = 0,
        Max = 1,
        Default = "never"
    )]
    public double? Threshold { get; init; }

    [Name]
    [Key(
        "Outages with the same group share their randomness, as in a storm, across microgrids too.",
        Default = "independent"
    )]
    public string? Group { get; init; }

    [Key(
        "The share of its draws' variance that comes from the group. Its own rate stays as it is.",
        Min = 0,
        Max = 1,
        Default = "1"
    )]
    public double? Correlation { get; init; }

    internal double RepairRate =>
        Failures * RepairHours / HoursInAYear is var x && RepairForm == RepairForm.Ratio ? x : x / (1 + x);

    // Eq. 12 subtracts the triple product, which the union of three events adds.
    internal double RateIn(int period) =>
        1 - ((1 - Rate[period]) * (1 - RepairRate) * (1 - (Ageing?.Rate ?? 0)) * Math.Exp(-WeatherFailures[period]));

    internal bool LeavesOut(int period) => Threshold is { } threshold && RateIn(period) > threshold + RateTolerance;

    /// <summary>
    /// The probability that an outage lasts into a period. It follows from the repair time, unless the rate moves too
    /// fast for that. The rate then prevails.
    /// </summary>
    internal double StaysOutIn(int period, double hours)
    {
        var rateBefore = period == 0 ? 0 : RateIn(period - 1);
        if (rateBefore == 0)
        {
            return 0;
        }

        var rate = RateIn(period);
        var fromRepairTime = Math.Max(0, 1 - (hours / RepairHours));
        var lowest = (rate - 1 + rateBefore) / rateBefore;
        var highest = rate / rateBefore;
        return Math.Min(highest, Math.Max(fromRepairTime, lowest));
    }

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Correlation is not null && Group is null)
        {
            yield return new("correlation", "needs a group to be correlated with");
        }

        if (RepairRate > 1)
        {
            yield return new(
                "failures",
                $"gives a rate of {RepairRate.Show()} with repair_form ratio, "
                    + "which is no probability; check repair_hours, or use steady_state"
            );
        }
    }
}

/// <summary>
/// A normal distribution of life. Its density at the unit's age serves as a rate, as in Basu et al. (2024), eq. 10.
/// </summary>
public sealed record Ageing : ScenarioPart
{
    [Key("The unit's age.", Unit = "years", Min = 0)]
    public required double Age { get; init; }

    [Key("The mean life of its kind.", Unit = "years", Min = 0)]
    public required double MeanLife { get; init; }

    [Key(
        "The standard deviation of that life. The normal density at the unit's age is taken as a probability.",
        Unit = "years",
        Min = 0.4
    )]
    public required double Sd { get; init; }

    internal double Rate => Normal.PDF(MeanLife, Sd, Age);
}
