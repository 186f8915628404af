using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets.Batteries;

internal sealed record Battery : Asset
{
    [Key("The most energy that it holds.", Unit = "MWh", Min = 0, Max = Largest)]
    public required double Capacity { get; init; }

    [Key("The least energy that it may hold.", Unit = "MWh", Min = 0)]
    public double MinEnergy { get; init; }

    [Key("The energy at the start. Each day's plan ends there too.", Unit = "MWh", Min = 0, Default = "half the capacity")]
    public double? InitialEnergy { get; init; }

    [Key("The most power drawn from the bus.", Unit = "MW", Min = 0, Max = Largest)]
    public required double MaxCharge { get; init; }

    [Key("The most power given to the bus, counting reserve.", Unit = "MW", Min = 0, Max = Largest)]
    public required double MaxDischarge { get; init; }

    [Key("The energy stored for each MWh drawn.", Min = 0.001, Max = 1)]
    public double ChargeEfficiency { get; init; } = 1;

    [Key("The energy given for each MWh taken from the store.", Min = 0.001, Max = 1)]
    public double DischargeEfficiency { get; init; } = 1;

    [Key("Wear, on energy charged and on energy discharged, at the bus.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

    [Key("The most reserve. The energy at the period's start must cover its discharge and its reserve for the whole period.", Unit = "MW", Min = 0)]
    public double MaxReserve { get; init; }

    public double StartEnergy => InitialEnergy ?? Capacity / 2;

    public override double Size => Math.Max(MaxCharge, MaxDischarge);

    public override AssetFormulation Formulate(LinearModel model, Horizon horizon, AssetPlan? earlier) =>
        new BatteryFormulation(this, model, horizon);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) => new BatteryOperator(this, plan, context);

    public override IEnumerable<KeyProblem> Validate()
    {
        if (MinEnergy > Capacity)
        {
            yield return new("min_energy", $"must be at most capacity ({Capacity.Show()})");
        }
        else if (InitialEnergy is null && StartEnergy < MinEnergy)
        {
            yield return new("min_energy", $"must be at most initial_energy, which is half the capacity ({StartEnergy.Show()}) unless you give it");
        }
        else if (StartEnergy < MinEnergy || StartEnergy > Capacity)
        {
            yield return new("initial_energy", $"must lie between min_energy ({MinEnergy.Show()}) and capacity ({Capacity.Show()})");
        }
    }
}
