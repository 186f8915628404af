using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets.PumpedHydros;

internal sealed class PumpedHydroFormulation : AssetFormulation
{
    private readonly PumpedHydro plant;
    private readonly LinearModel model;
    private readonly Horizon horizon;
    private readonly Expression[] generates;
    private readonly Expression[] pumps;
    private readonly bool[] isFixed;

    public PumpedHydroFormulation(PumpedHydro plant, FormulationContext scope)
    {
        // A fixed mode has a binary too, so that a day that cannot keep it may idle.
        (this.plant, model, horizon) = (plant, scope.Model, scope.Horizon);
        Expression[] May(int mode) => horizon.Map(t => scope.IsOut(t) || (plant.Mode?[horizon.First + t] ?? mode) != mode ? 0 : model.Binary());
        (generates, pumps) = (May(1), May(-1));
        isFixed = horizon.Map(t => !scope.IsOut(t) && (plant.Mode?[horizon.First + t] ?? 0) != 0);
    }

    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        var (hours, (least, start, most), size) = (horizon.Hours, plant.Levels, 1 + plant.Size);
        var dayEnds = horizon.Days.Select(day => day.End - 1 - horizon.First).ToHashSet();
        var output = horizon.Map(_ => model.Variable(0, plant.MaxPower));
        var pumped = horizon.Map(_ => model.Variable(0, plant.MaxPump));
        var reserve = horizon.Map(_ => plant.MaxReserve > 0 ? model.Variable(0, plant.MaxReserve) : 0);
        var stored = horizon.Map(t => dayEnds.Contains(t) ? start : model.Variable(least, most));
        for (var t = 0; t < horizon.Count; t++)
        {
            model.AtMost(generates[t] + pumps[t], 1);
            model.AtLeast(output[t], plant.MinPower * generates[t]);
            model.AtMost(output[t] + reserve[t], plant.MaxPower * generates[t]);
            model.AtLeast(pumped[t], (plant.MinPump ?? plant.MaxPump) * pumps[t]);
            model.AtMost(pumped[t], plant.MaxPump * pumps[t]);
            model.Equal(stored[t], (t > 0 ? stored[t - 1] : start) + (hours * ((plant.PumpEfficiency * pumped[t]) - output[t] - (plant.NoLoad * generates[t]))));
            model.AtLeast(stored[t] - (hours * reserve[t]), least);
            if (isFixed[t])
            {
                var rule = $"'{plant.Name}' cannot keep its mode and end the day at initial_volume, for lack of power, water or room";
                model.AtLeast(size * (generates[t] + pumps[t]), size - softConstraints.Slack(t, size, rule));
            }
        }

        return new AssetDispatch(horizon.Map(t => output[t] - pumped[t]))
        {
            Reserve = reserve,
            Floor = (new double[horizon.Count], pumped),
            CommittedCapacity = horizon.Map(t => plant.MaxPower * generates[t]),
            StateOfCharge = stored,
            On = horizon.Map(t => generates[t] + pumps[t]),
            Mode = horizon.Map(t => generates[t] - pumps[t]),
            Cost = horizon.Map(t => hours * plant.Cost * (output[t] + pumped[t])),
        };
    }

    public override string? ForcedBy(int t) => isFixed[t] ? "mode, and the water that it has pumped" : null;
}
