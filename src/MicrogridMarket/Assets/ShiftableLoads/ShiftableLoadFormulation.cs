using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>A shiftable load in a plan: eq. (L2).</summary>
internal sealed class ShiftableLoadFormulation(ShiftableLoad load, FormulationContext context) : AssetFormulation
{
    private readonly LinearModel model = context.Model;
    private readonly Horizon horizon = context.Horizon;

    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        var lowered = horizon.Map(t => model.Variable(0, load.MaxDown * input[t]));
        var raised = horizon.Map(t => model.Variable(0, (load.MaxUp ?? load.MaxDown) * input[t]));

        // These are the MWh consumed ahead of the day's demand, and the MW that are never made up.
        var ahead = new Expression[horizon.Count];
        var lost = new Expression[horizon.Count];
        foreach (var day in horizon.Days)
        {
            var first = day.First - horizon.First;
            var end = day.End - horizon.First;

            // A rolling window can start within a day. What it is ahead by then, it may be unable to give back.
            var before = horizon.Timeline.StartsDay(day.First) ? 0 : context.Earlier?.StateOfCharge[^1] ?? 0;
            var wasted = before > 0 ? model.Variable(0, before) : 0;
            for (var t = first; t < end; t++)
            {
                ahead[t] = (t > first ? ahead[t - 1] : before) + (horizon.Hours * (raised[t] - lowered[t]));
            }

            lost[end - 1] = model.Variable(
                0,
                (load.MaxDown * input[first..end].Sum()) + Math.Max(0, -before / horizon.Hours)
            );
            model.Equal(ahead[end - 1] + (horizon.Hours * lost[end - 1]), wasted);
        }

        return new AssetDispatch(horizon.Map(t => lowered[t] - raised[t] - input[t]))
        {
            Demand = horizon.Map(t => (Expression)input[t]),
            FirmLoad = horizon.Map(t => (1 - load.MaxDown) * input[t]),
            LostLoad = lost,
            StateOfCharge = ahead,
            UncontrolledPower = horizon.Map(t => -input[t]),
            ExtraWithdrawal = raised,
            Cost = horizon.Map(t => horizon.Hours * load.Cost * lowered[t]),
        };
    }
}
