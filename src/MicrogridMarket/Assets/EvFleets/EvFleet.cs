using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>Electric vehicles that must leave charged: <c>type: ev_fleet</c>. Sizes are those of one vehicle.</summary>
public sealed record EvFleet : Asset
{
    // No road vehicle holds this many MWh, so such a figure is probably in kWh.
    private const double SuspectCapacity = 5;

    [Key("How many come each day.", Min = 1, Max = 1_000_000)]
    public int? Vehicles { get; init; }

    [Key("The most energy in one vehicle.", Unit = "MWh", Min = 0, AboveMin = true, Max = 1000)]
    public required double Capacity { get; init; }

    [Key("A vehicle is not discharged below this.", Unit = "MWh", Min = 0)]
    public double MinEnergy { get; init; }

    [Key("The most power that one vehicle draws.", Unit = "MW", Min = 0, Max = 1000)]
    public required double MaxCharge { get; init; }

    [Key("The most power that one vehicle gives back.", Unit = "MW", Min = 0, Max = 1000)]
    public double MaxDischarge { get; init; }

    [Key("The energy stored for each MWh drawn.", Min = 0.001, Max = 1)]
    public double ChargeEfficiency { get; init; } = 1;

    [Key("The energy given for each MWh taken from a vehicle.", Min = 0.001, Max = 1)]
    public double DischargeEfficiency { get; init; } = 1;

    [Key("Wear, on energy charged and on energy discharged, at the bus.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

    [Key("When they plug in each day.")]
    public ClockTime? Arrival { get; init; }

    [Key("When they leave. A time that is not after `arrival` is on the next day.")]
    public ClockTime? Departure { get; init; }

    [Key("What a vehicle holds when it plugs in.")]
    public UncertainEnergy? ArrivalEnergy { get; init; }

    [Key(
        "What a vehicle must hold when it leaves. Any less is lost load.",
        Unit = "MWh",
        Min = 0,
        Default = "`capacity`"
    )]
    public double? DepartureEnergy { get; init; }

    [Key(
        "Real charging sessions, in place of `vehicles`, `arrival` and `departure`: a list, or a table as "
            + "`{file: PATH}`.",
        MayBeTable = true,
        AllowsOtherColumns = true
    )]
    public IReadOnlyList<ChargingSession>? Sessions { get; init; }

    [Key("With `false`, each vehicle charges at full power on arrival, and never discharges.")]
    public bool Smart { get; init; } = true;

    [Key(
        "With uncertain times or energy, more vehicles than this come in this many groups. Those in a group are alike.",
        Min = 1,
        Max = 1000
    )]
    public int Groups { get; init; } = 20;

    [Key("Paid on the energy that is missing at departure.", Unit = "per MWh", Min = 0, Default = "its microgrid's")]
    public double? ValueOfLostLoad { get; init; }

    /// <summary>It is 0, since a fleet is often far smaller or larger than the plant beside it.</summary>
    public override double Size => 0;

    internal override double? LostLoadValue => ValueOfLostLoad;

    internal override bool IsRandom =>
        Sessions is null && (Arrival?.SdHours > 0 || Departure?.SdHours > 0 || ArrivalEnergy?.Sd > 0);

    public override AssetFormulation Formulate(FormulationContext context) => new FleetFormulation(this, context);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) =>
        new FleetOperator(this, plan, context);

    public override AssetRule CreateRule(CheckContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        var timetable = new Timetable(this, context.Timeline);
        return new FleetRule(this, context, draws =>
            (draws is { } own ? timetable.OfRun(own) : timetable.Expected).VisitsIn
        );
    }

    public override IEnumerable<KeyProblem> Validate()
    {
        (string Key, object? Value)[] daily =
        [
            ("vehicles", Vehicles),
            ("arrival", Arrival),
            ("departure", Departure),
            ("arrival_energy", ArrivalEnergy),
        ];
        foreach (var (key, _) in daily.Where(each => each.Value is null == Sessions is null))
        {
            yield return new(
                key,
                Sessions is null ? "is required, unless sessions are given" : "must not be given together with sessions"
            );
        }

        (string Key, double? Value)[] levels =
        [
            ("min_energy", MinEnergy),
            ("arrival_energy", ArrivalEnergy?.Mean),
            ("departure_energy", DepartureEnergy),
        ];
        foreach (var (key, _) in levels.Where(each => each.Value > Capacity))
        {
            yield return new(key, $"must be at most capacity ({Capacity.Show()})");
        }

        foreach (var (index, session) in (Sessions ?? []).Index())
        {
            var (capacity, arrival, departure) = session.LevelsIn(this);
            if (arrival < 0 || Math.Max(arrival, departure) > capacity)
            {
                yield return new(
                    $"sessions.{index}",
                    $"must keep its energies between 0 and capacity ({capacity.Show()} MWh); are they in kWh?"
                );
            }
        }

        if (Capacity >= SuspectCapacity)
        {
            yield return new(
                "capacity",
                $"is in MWh for one vehicle; for {Capacity.Show()} kWh, write {(Capacity / 1000).Show()}"
            )
            {
                IsWarning = true,
            };
        }
    }

    internal override IEnumerable<KeyProblem> ProblemsIn(Timeline timeline) =>
        Sessions is not null && new Timetable(this, timeline).Expected.Stays.Length == 0
            ? [new("sessions", $"has no session within the study, which starts at {timeline.Starts[0].Show()}")]
            : [];
}
