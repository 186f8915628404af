using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>A store of electricity or heat that charges and discharges with losses.</summary>
public abstract record Store : Equipment, IStore
{
    [Key("The highest state of charge.", Unit = "MWh", Min = 0, Max = MaxQuantity)]
    public required double Capacity { get; init; }

    [Key("The lowest state of charge.", Unit = "MWh", Min = 0)]
    public double MinEnergy { get; init; }

    [Key(
        "The state of charge at the start. Each `cycle` ends there too.",
        Unit = "MWh",
        Min = 0,
        Default = "half the capacity"
    )]
    public double? InitialEnergy { get; init; }

    [Key("The most power drawn from the bus.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required double MaxCharge { get; init; }

    [Key("The most power given to the bus, counting any reserve.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required double MaxDischarge { get; init; }

    [Key("The energy stored for each MWh drawn.", Min = 0.001, Max = 1)]
    public double ChargeEfficiency { get; init; } = 1;

    [Key("The energy given for each MWh taken from the store.", Min = 0.001, Max = 1)]
    public double DischargeEfficiency { get; init; } = 1;

    [Key("Wear, on energy charged and on energy discharged, at the bus.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

    [Key("The share of the energy above `min_energy` that leaks away.", Unit = "per hour", Min = 0, Max = 0.99)]
    public double SelfDischarge { get; init; }

    [Key("When its plans return to `initial_energy`.", Default = "`study`; in version 1, `day`")]
    public Cycle? Cycle { get; init; }

    public override double Size => Math.Max(MaxCharge, MaxDischarge);

    /// <summary>The most MW of reserve.</summary>
    internal virtual double ReserveLimit => 0;

    /// <summary>In MWh.</summary>
    internal double InitialStateOfCharge => InitialEnergy ?? Capacity / 2;

    StoreRating IStore.Rating =>
        new(MinEnergy, InitialStateOfCharge, Capacity, MaxCharge, MaxDischarge, ChargeEfficiency, DischargeEfficiency);

    Asset IStore.With(Cycle cycle) => this with { Cycle = cycle };

    /// <summary>The share of the energy above the minimum that self-discharge leaves after some hours.</summary>
    internal double Retention(double hours) => Math.Pow(1 - SelfDischarge, hours);

    /// <summary>What its cycles cost in each period of a plan, if they age it.</summary>
    internal virtual Expression[]? AgeingCosts(FormulationContext context, Expression[] stateOfCharge) => null;

    public override AssetFormulation Formulate(FormulationContext context) => new StoreFormulation(this, context);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) =>
        new StoreOperator(this, plan, context);

    public override IEnumerable<KeyProblem> Validate()
    {
        if (MinEnergy > Capacity)
        {
            yield return new("min_energy", $"must be at most capacity ({Capacity.Show()})");
        }
        else if (InitialEnergy is null && InitialStateOfCharge < MinEnergy)
        {
            yield return new(
                "min_energy",
                "must be at most initial_energy, which is half the "
                    + $"capacity ({InitialStateOfCharge.Show()}) unless you give it"
            );
        }
        else if (InitialStateOfCharge < MinEnergy || InitialStateOfCharge > Capacity)
        {
            yield return new(
                "initial_energy",
                $"must lie between min_energy ({MinEnergy.Show()}) and capacity ({Capacity.Show()})"
            );
        }
    }
}
