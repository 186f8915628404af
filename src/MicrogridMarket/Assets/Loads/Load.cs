using MicrogridMarket.Bidding;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets.Loads;

internal record Load : Asset
{
    [Key("The demand.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required UncertainSeries Power { get; init; }

    public override AssetInput Input => new(InputRole.Load, Power, demand => Math.Clamp(demand, 0, MaxQuantity));

    public override double Size => Power.Forecast.Values.Max();

    public override AssetFormulation Formulate(FormulationContext scope) => new Formulation();

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) => new Operator();

    private sealed class Formulation : AssetFormulation
    {
        public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints) =>
            new([.. input.Select(demand => (Expression)(-demand))])
            {
                Demand = [.. input.Select(demand => (Expression)demand)],
                FirmLoad = input,
                Floor = ([.. input.Select(demand => -demand)], new Expression[input.Length]),
            };
    }

    private sealed class Operator : AssetOperator
    {
        public override double Offer(int period, in AssetState state, double input, OfferStack stack)
        {
            stack.AddFirmLoad(input);
            return -input;
        }

        public override void Deliver(int period, ref AssetState state, double input, ref AssetOutput output) => output.Demand = input;
    }
}
