using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets.Generators;

internal enum InitialState
{
    Free,
}

/// <summary>Plant that is switched on and off a day ahead. Its limits and curves are in MW of electricity.</summary>
internal abstract record CommittedUnit : Equipment, ICommittable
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

    [Key("The shortest time on, rounded up to whole periods. Only the study's end cuts it short.", Unit = "hours", Min = 0, Max = 100_000)]
    public double MinUpHours { get; init; }

    [Key("The shortest time off, likewise.", Unit = "hours", Min = 0, Max = 100_000)]
    public double MinDownHours { get; init; }

    [Key("Whether it is always on. It then pays for no start.")]
    public bool MustRun { get; init; }

    [Key("Its output just before the study.", Unit = "MW", Min = 0, Default = "0 if off; if on, it may begin at any output")]
    public double? InitialPower { get; init; }

    [Key("How long it has been on (positive) or off (negative).", Unit = "hours", Default = "long enough to switch at once")]
    public double? InitialHours { get; init; }

    [Key("`free`: the first period has no history, ramp, or start or stop cost.")]
    public InitialState? InitialState { get; init; }

    /// <summary>Whether it is on just before the study; null if that is left free.</summary>
    public bool? StartsOn => MustRun ? true : InitialState is not null ? null : InitialHours > 0 || InitialPower > 0;

    /// <summary>The most MW of reserve, and its cost per MW per hour.</summary>
    public virtual (double Most, double Cost) Reserve => default;

    public bool HasChoice => !MustRun;

    public override double Size => MaxPower;

    public override AssetFormulation Formulate(FormulationContext scope) => new UnitFormulation(this, scope);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) => new UnitOperator(this, plan, context);

    public int StateAt(int period, double output) => output > 0 || (MustRun && !IsLeftOut(period)) ? 1 : 0;

    public int[] Commit(Horizon day, ReadOnlySpan<double> wishes)
    {
        var (on, _, locked) = InitialConditions.Before(this, null, day.Hours);
        var states = new int[day.Count];
        for (var t = 0; t < day.Count; t++, locked--)
        {
            var wanted = !IsLeftOut(t) && (MustRun || (locked > 0 ? on == true : wishes[t] >= 0.5));
            locked = IsLeftOut(t) ? 0 : on == !wanted ? InitialConditions.WholePeriods(wanted ? MinUpHours : MinDownHours, day.Hours) : locked;
            (on, states[t]) = (wanted, wanted ? 1 : 0);
        }

        return states;
    }

    public override IEnumerable<KeyProblem> Validate()
    {
        if (MinPower > MaxPower)
        {
            yield return new("min_power", $"must be at most max_power ({MaxPower.Show()})");
        }

        if (StartUpRamp < MinPower && !MustRun)
        {
            yield return new("start_up_ramp", $"must be at least min_power ({MinPower.Show()}), or the unit can never start");
        }

        if (ShutDownRamp < MinPower && !MustRun)
        {
            yield return new("shut_down_ramp", $"must be at least min_power ({MinPower.Show()}), or the unit can never stop");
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
            yield return new("initial_hours", $"must be positive, as {(MustRun ? "must_run" : "initial_power")} says that the unit is on");
        }
        else if (StartsOn == true && (InitialPower < MinPower || InitialPower > MaxPower))
        {
            yield return new("initial_power", $"must lie between min_power ({MinPower.Show()}) and max_power ({MaxPower.Show()}), as the unit is on");
        }
    }
}
