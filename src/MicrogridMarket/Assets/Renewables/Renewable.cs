using MicrogridMarket.Bidding;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets.Renewables;

/// <summary>Plant that gives anything from 0 up to what the weather allows.</summary>
internal abstract record Renewable : Equipment
{
    [Key("The rated power.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required double Capacity { get; init; }

    [Key("The share of the capacity that the weather allows. Give this or the weather itself.", Min = 0, Max = 1)]
    public UncertainSeries? Availability { get; init; }

    [Key("The cost of energy made. A subsidy is negative.", Unit = "per MWh")]
    public double Cost { get; init; }

    [Key("The cost of energy that was available but not made.", Unit = "per MWh", Min = 0)]
    public double CurtailmentCost { get; init; }

    [Key("Costs of scheduling more or less than the weather may bring. They steer plans and are reported, but are no part of profit.", Default = "none")]
    public Estimation? Estimation { get; init; }

    public override AssetInput Input => Availability is not null
        ? new(InputRole.Renewable, Availability, share => Capacity * Math.Clamp(share, 0, 1), Capacity)
        : InputFrom(Weather.Series!);

    /// <summary>The key that gives the weather in place of an availability, and its series.</summary>
    protected abstract (string Key, UncertainSeries? Series) Weather { get; }

    public override double Size => Capacity;

    public override AssetFormulation Formulate(FormulationContext scope) => new Formulation(this, scope);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) => new Operator(this, plan, context.Timeline);

    public AssetInput InputFrom(UncertainSeries weather) => new(InputRole.Renewable, weather, value => Capacity * ShareAt(value), Capacity) { IsWeather = true };

    public override IEnumerable<KeyProblem> Validate()
    {
        if ((Availability is null) == (Weather.Series is null))
        {
            yield return new("availability", $"give exactly one of availability and {Weather.Key}");
        }
        else if (Estimation is not null && (Estimation.Weather ?? Input.Series).Error is null)
        {
            yield return new("estimation", "needs an error to estimate with: on the plant's own series, or on estimation.weather");
        }
    }

    /// <summary>The power curve: the share of the capacity that some weather gives.</summary>
    protected abstract double ShareAt(double weather);

    private sealed class Formulation(Renewable plant, FormulationContext scope) : AssetFormulation
    {
        public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
        {
            var (model, horizon) = (scope.Model, scope.Horizon);
            input = horizon.Map(t => scope.IsOut(t) ? 0 : input[t]);
            var power = horizon.Map(t => input[t] > 0 ? model.Variable(0, input[t]) : 0);
            return new AssetDispatch(power)
            {
                Floor = (input, horizon.Map(t => input[t] - power[t])),
                EstimationCosts = plant.Estimation?.CostsOf(plant, scope, power, input) ?? [],
                CommittedCapacity = horizon.Map(t => (Expression)input[t]),
                Cost = horizon.Map(t => horizon.Hours * ((plant.Cost * power[t]) + (plant.CurtailmentCost * (input[t] - power[t])))),
            };
        }
    }

    private sealed class Operator(Renewable plant, AssetPlan plan, Timeline timeline) : AssetOperator
    {
        private readonly double hours = timeline.Hours;
        private PowerDistribution[]? laws;

        public override double EstimationCost(int period, double input, double power)
        {
            if (plant.Estimation is not { } estimation || input <= 0)
            {
                return 0;
            }

            var law = (laws ??= timeline.Whole.Map(t => estimation.DistributionOf(plant, timeline, t)))[period];
            var missing = law.ExpectedShortfall(power).Height;
            return hours * ((estimation.Over * missing) + (estimation.Under * (law.Mean - power + missing)));
        }

        public override double Offer(int period, in AssetState state, double input, OfferStack stack)
        {
            var price = plant.Cost - plant.CurtailmentCost;
            var planned = new PlannedDispatch(plan.Power[period]);

            // The plan has no view on output beyond its forecast, unless it wants all that there is anyway.
            if (plan.Power[period] >= plan.Input[period] - 1e-9 && price < stack.EnergyValue - stack.Tick)
            {
                stack.Add(0, input, price, planned with { Power = input });
                return 0;
            }

            var foreseen = Math.Min(input, plan.Input[period]);
            stack.Add(0, foreseen, price, planned);
            stack.Add(foreseen, input, price, planned with { IsBinding = false });
            return 0;
        }

        public override void Deliver(int period, ref AssetState state, double input, ref AssetOutput output)
        {
            output.Available = input;
            output.Cost = hours * ((plant.Cost * output.Power) + (plant.CurtailmentCost * (input - output.Power)));
        }
    }
}
