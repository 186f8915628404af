using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets.ShiftableLoads;

/// <summary>A load of which a share may move within the day: Basu et al. (2024), eq. 32 to 36.</summary>
internal sealed record ShiftableLoad : Asset
{
    [Key("The demand before any shift. Retail revenue is earned on it, less what is never made up.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required UncertainSeries Power { get; init; }

    [Key("The most by which a period's demand is lowered, as a share of it.", Min = 0, Max = 1)]
    public required double MaxDown { get; init; }

    [Key("The most by which it is raised, likewise.", Min = 0, Max = 100, Default = "`max_down`")]
    public double? MaxUp { get; init; }

    [Key("Paid on energy that is moved out of a period.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

    public override AssetInput Input => new(InputRole.Load, Power, demand => Math.Clamp(demand, 0, MaxQuantity));

    public override double Size => Power.Forecast.Values.Max();

    public override AssetFormulation Formulate(FormulationContext scope) => new Formulation(this, scope.Model, scope.Horizon);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) => new ShiftableLoadOperator(this, plan, context);

    private sealed class Formulation(ShiftableLoad load, LinearModel model, Horizon horizon) : AssetFormulation
    {
        public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
        {
            var down = horizon.Map(t => model.Variable(0, load.MaxDown * input[t]));
            var up = horizon.Map(t => model.Variable(0, (load.MaxUp ?? load.MaxDown) * input[t]));
            var (ahead, lost) = (new Expression[horizon.Count], new Expression[horizon.Count]);
            foreach (var day in horizon.Days)
            {
                var (first, end) = (day.First - horizon.First, day.End - horizon.First);
                for (var t = first; t < end; t++)
                {
                    ahead[t] = (t > first ? ahead[t - 1] : 0) + (horizon.Hours * (up[t] - down[t]));
                }

                lost[end - 1] = model.Variable(0, load.MaxDown * input[first..end].Sum());
                model.Equal(ahead[end - 1] + (horizon.Hours * lost[end - 1]), 0);
            }

            return new AssetDispatch(horizon.Map(t => down[t] - up[t] - input[t]))
            {
                Demand = horizon.Map(t => (Expression)input[t]),
                FirmLoad = horizon.Map(t => (1 - load.MaxDown) * input[t]),
                LostLoad = lost,
                StateOfCharge = ahead,
                Floor = (horizon.Map(t => -input[t]), up),
                Cost = horizon.Map(t => horizon.Hours * load.Cost * down[t]),
            };
        }
    }
}
