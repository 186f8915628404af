using MicrogridMarket.Bidding;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets.Heaters;

/// <summary>Plant that gives any heat from 0 up to its rating, with no commitment.</summary>
internal abstract record Heater : Equipment
{
    [Key("The most heat.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required double MaxHeat { get; init; }

    [Key("Maintenance, on the heat made.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

    public override double Size => MaxHeat;

    public override AssetFormulation Formulate(FormulationContext scope) => new Formulation(this, scope);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) => new Operator(this, plan, context.Timeline.Hours);

    private sealed class Formulation(Heater heater, FormulationContext scope) : AssetFormulation
    {
        public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
        {
            var heat = scope.Horizon.Map(t => scope.IsOut(t) ? 0 : scope.Model.Variable(0, heater.MaxHeat));
            return new AssetDispatch(heat) { Cost = scope.Horizon.Map(t => scope.Horizon.Hours * heater.Cost * heat[t]) };
        }
    }

    private sealed class Operator(Heater heater, AssetPlan plan, double hours) : AssetOperator
    {
        public override double Offer(int period, in AssetState state, double input, OfferStack stack)
        {
            stack.Add(0, heater.MaxHeat, heater.Cost, new PlannedDispatch(plan.Power[period]));
            return 0;
        }

        public override void Deliver(int period, ref AssetState state, double input, ref AssetOutput output) => output.Cost = hours * heater.Cost * output.Power;
    }
}
