using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets.Storage;

/// <summary>A store of electricity or heat that charges and discharges with losses.</summary>
internal abstract record Store : Equipment
{
    [Key("The most energy that it holds.", Unit = "MWh", Min = 0, Max = MaxQuantity)]
    public required double Capacity { get; init; }

    [Key("The least energy that it may hold.", Unit = "MWh", Min = 0)]
    public double MinEnergy { get; init; }

    [Key("The energy at the start. Each day's plan ends there too.", Unit = "MWh", Min = 0, Default = "half the capacity")]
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

    /// <summary>MW.</summary>
    public virtual double ReserveLimit => 0;

    public double InitialStateOfCharge => InitialEnergy ?? Capacity / 2;

    public override double Size => Math.Max(MaxCharge, MaxDischarge);

    public override AssetFormulation Formulate(FormulationContext scope) => new StoreFormulation(this, scope);

    /// <summary>The share of the energy above the minimum that is still there after some hours.</summary>
    public double Retention(double hours) => Math.Pow(1 - SelfDischarge, hours);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) => new StoreOperator(this, plan, context);

    public override IEnumerable<KeyProblem> Validate()
    {
        if (MinEnergy > Capacity)
        {
            yield return new("min_energy", $"must be at most capacity ({Capacity.Show()})");
        }
        else if (InitialEnergy is null && InitialStateOfCharge < MinEnergy)
        {
            yield return new("min_energy", $"must be at most initial_energy, which is half the capacity ({InitialStateOfCharge.Show()}) unless you give it");
        }
        else if (InitialStateOfCharge < MinEnergy || InitialStateOfCharge > Capacity)
        {
            yield return new("initial_energy", $"must lie between min_energy ({MinEnergy.Show()}) and capacity ({Capacity.Show()})");
        }
    }
}
