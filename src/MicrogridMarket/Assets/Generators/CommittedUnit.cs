using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>What a unit's first period may assume in place of a history.</summary>
public enum InitialState
{
    /// <summary>The first period has no history, ramp limit, or start-up or shut-down cost.</summary>
    Free,
}

/// <summary>Plant that is switched on and off. Its limits and curves are in MW of electricity.</summary>
public abstract record CommittedUnit : Equipment, ICommittable
{
    [Key("The most output, counting reserve.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required double MaxPower { get; init; }

    [Key("The least output while on.", Unit = "MW", Min = 0)]
    public double MinPower { get; init; }

    [Key("The running cost while on, apart from gas and carbon.", Default = "0")]
    public QuadraticCurve Cost { get; init; } = new();

    [Key("The emission while on, apart from that of gas.", Unit = "kg", Default = "0")]
    public QuadraticCurve Emission { get; init; } = new();

    [Key("The cost of each start.", Min = 0)]
    public double StartUpCost { get; init; }

    [Key("The cost of each stop.", Min = 0)]
    public double ShutDownCost { get; init; }

    [Key("The fastest rise between two on periods.", Unit = "MW per hour", Min = 0, Default = "no limit")]
    public double? RampUp { get; init; }

    [Key("The fastest fall between two on periods.", Unit = "MW per hour", Min = 0, Default = "no limit")]
    public double? RampDown { get; init; }

    [Key("The most output in a first on period.", Unit = "MW", Min = 0, Default = "no limit")]
    public double? StartUpRamp { get; init; }

    [Key("The most output in a last on period.", Unit = "MW", Min = 0, Default = "no limit")]
    public double? ShutDownRamp { get; init; }

    [Key(
        "The minimum up time, rounded up to whole periods. Only the study's end cuts it short.",
        Unit = "hours",
        Min = 0,
        Max = 100_000
    )]
    public double MinUpHours { get; init; }

    [Key("The minimum down time, likewise.", Unit = "hours", Min = 0, Max = 100_000)]
    public double MinDownHours { get; init; }

    [Key(
        "The notice that a start off its plan needs, rounded up to whole periods.",
        Unit = "hours",
        Min = 0,
        Max = 168
    )]
    public double StartUpHours { get; init; }

    [Key("Whether it is always on. It then pays for no start.")]
    public bool MustRun { get; init; }

    [Key(
        "Its output just before the study.",
        Unit = "MW",
        Min = 0,
        Default = "0 if off; if on, it may begin at any output"
    )]
    public double? InitialPower { get; init; }

    [Key(
        "How long it has been on (positive) or off (negative).",
        Unit = "hours",
        Default = "long enough to switch at once"
    )]
    public double? InitialHours { get; init; }

    [Key("`free`: the first period has no history, ramp, or start or stop cost.")]
    public InitialState? InitialState { get; init; }

    public override double Size => MaxPower;

    /// <summary>Whether it is on just before the study. It is null if that is left free.</summary>
    internal bool? StartsOn =>
        MustRun ? true
        : InitialState is not null ? null
        : InitialHours > 0 || InitialPower > 0;

    /// <summary>The most MW of reserve, and its cost per MW per hour.</summary>
    internal virtual (double Limit, double Cost) Reserve => default;

    bool ICommittable.HasChoice => !MustRun;

    public override AssetFormulation Formulate(FormulationContext context) => new UnitFormulation(this, context);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) =>
        new UnitOperator(this, plan, context);

    internal override double FirmOutput(double input) => MaxPower;

    internal override (double Up, double Down)? RampLimits(double hours)
    {
        var range = MaxPower - MinPower;
        var up = Math.Min(range, RampUp * hours ?? range);
        var down = Math.Min(range, RampDown * hours ?? range);
        return Math.Min(up, down) < range ? (up, down) : null;
    }

    /// <summary>A chord of the width w lies at most q w² ÷ 4 above a parabola with the coefficient q.</summary>
    internal override double LossFromBlocks(MarketRules rules)
    {
        var width = (MaxPower - MinPower) / rules.BidSteps;
        return (Cost.Quadratic + (rules.CarbonPrice * Emission.Quadratic)) * width * width / 4;
    }

    int ICommittable.CommitmentAt(int period, double output) =>
        output > 0 || (MustRun && !IsExcludedForOutageRisk(period)) ? 1 : 0;

    int[] ICommittable.Commit(Horizon day, ReadOnlySpan<double> genes)
    {
        var (wasOn, _, lockedPeriods) = InitialConditions.Before(this, earlier: null, day.Hours);
        var commitment = new int[day.Count];
        for (var t = 0; t < day.Count; t++, lockedPeriods--)
        {
            // The upper half of a gene's range means "on", unless a minimum up or down time binds.
            var on = !IsExcludedForOutageRisk(t) && (MustRun || (lockedPeriods > 0 ? wasOn == true : genes[t] >= 0.5));
            if (IsExcludedForOutageRisk(t))
            {
                lockedPeriods = 0;
            }
            else if (wasOn == !on)
            {
                lockedPeriods = Timeline.WholePeriods(on ? MinUpHours : MinDownHours, day.Hours);
            }

            wasOn = on;
            commitment[t] = on ? 1 : 0;
        }

        return commitment;
    }

    public override IEnumerable<KeyProblem> Validate()
    {
        if (MinPower > MaxPower)
        {
            yield return new("min_power", $"must be at most max_power ({MaxPower.Show()})");
        }

        if (StartUpRamp < MinPower && !MustRun)
        {
            yield return new(
                "start_up_ramp",
                $"must be at least min_power ({MinPower.Show()}), or the unit can never start"
            );
        }

        if (ShutDownRamp < MinPower && !MustRun)
        {
            yield return new(
                "shut_down_ramp",
                $"must be at least min_power ({MinPower.Show()}), or the unit can never stop"
            );
        }

        if (InitialState is not null && (InitialPower is not null || InitialHours is not null))
        {
            yield return new("initial_state", "must not be given together with initial_power or initial_hours");
        }

        if (InitialHours == 0)
        {
            yield return new("initial_hours", "must be positive (on) or negative (off)");
        }
        else if (InitialHours < 0 && (MustRun || InitialPower > 0))
        {
            yield return new(
                "initial_hours",
                $"must be positive, as {(MustRun ? "must_run" : "initial_power")} says that the unit is on"
            );
        }
        else if (StartsOn == true && (InitialPower < MinPower || InitialPower > MaxPower))
        {
            yield return new(
                "initial_power",
                $"must lie between min_power ({MinPower.Show()}) and max_power ({MaxPower.Show()}), as the unit is on"
            );
        }
    }
}
