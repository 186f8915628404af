using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>Pumped hydro in a plan: eq. (H1) and (H2). The reservoir is counted in MWh.</summary>
internal sealed class PumpedHydroFormulation : AssetFormulation
{
    private readonly PumpedHydro plant;
    private readonly FormulationContext context;
    private readonly LinearModel model;
    private readonly Horizon horizon;
    private readonly Expression[] generates;
    private readonly Expression[] pumps;
    private readonly bool[] hasFixedMode;

    public PumpedHydroFormulation(PumpedHydro plant, FormulationContext context)
    {
        this.plant = plant;
        this.context = context;
        model = context.Model;
        horizon = context.Horizon;

        // A fixed mode has a binary too, so that a day that cannot keep it may stand idle.
        bool IsAllowed(int mode, int t) => !context.IsOut(t) && (plant.Mode?[horizon.First + t] ?? mode) == mode;
        generates = horizon.Map(t => IsAllowed(1, t) ? model.Binary() : 0);
        pumps = horizon.Map(t => IsAllowed(-1, t) ? model.Binary() : 0);
        hasFixedMode = horizon.Map(t => !context.IsOut(t) && (plant.Mode?[horizon.First + t] ?? 0) != 0);
    }

    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        var hours = horizon.Hours;
        var reservoir = plant.Reservoir;
        var output = horizon.Map(_ => model.Variable(0, plant.MaxPower));
        var pumped = horizon.Map(_ => model.Variable(0, plant.MaxPump));
        var reserve = horizon.Map(_ => plant.MaxReserve > 0 ? model.Variable(0, plant.MaxReserve) : 0);
        var end = context.StorageTarget?.AddTo(model, ((IStore)plant).Rating);
        var stored = horizon.Map(t =>
            end is null && horizon.EndsDay(t) ? reservoir.Initial
            : end is not null && t == horizon.Count - 1 ? end.StateOfCharge
            : model.Variable(reservoir.Min, reservoir.Max)
        );
        var initial = context.Earlier?.StateOfCharge[^1] ?? reservoir.Initial;
        for (var t = 0; t < horizon.Count; t++)
        {
            // Eq. (H1): one mode at a time, each within its limits.
            model.AtMost(generates[t] + pumps[t], 1);
            model.AtLeast(output[t], plant.MinPower * generates[t]);
            model.AtMost(output[t] + reserve[t], plant.MaxPower * generates[t]);
            model.AtLeast(pumped[t], (plant.MinPump ?? plant.MaxPump) * pumps[t]);
            model.AtMost(pumped[t], plant.MaxPump * pumps[t]);

            // Eq. (H2): the water balance, and water for the reserve.
            var before = t > 0 ? stored[t - 1] : initial;
            var inflow = (plant.PumpEfficiency * pumped[t]) - output[t] - (plant.NoLoad * generates[t]);
            model.Equal(stored[t], before + (hours * inflow));
            model.AtLeast(stored[t] - (hours * reserve[t]), reservoir.Min);
            if (hasFixedMode[t])
            {
                KeepFixedMode(t, softConstraints);
            }
        }

        return new AssetDispatch(horizon.Map(t => output[t] - pumped[t]))
        {
            Reserve = reserve,
            ExtraWithdrawal = pumped,
            CommittedCapacity = horizon.Map(t => plant.MaxPower * generates[t]),
            StateOfCharge = stored,
            StorageEnd = end,
            On = horizon.Map(t => generates[t] + pumps[t]),
            Mode = horizon.Map(t => generates[t] - pumps[t]),
            Cost = horizon.Map(t => hours * plant.Cost * (output[t] + pumped[t])),
        };
    }

    internal override string? ForcedBy(int t) => hasFixedMode[t] ? "mode, and the water that it has pumped" : null;

    /// <summary>
    /// The slack is scaled by the plant's size, so that standing idle costs more than shedding load for it.
    /// </summary>
    private void KeepFixedMode(int t, SoftConstraints softConstraints)
    {
        var scale = 1 + plant.Size;
        var description =
            $"'{plant.Name}' cannot keep its mode and end the day at initial_volume, for lack of power, water or room";
        model.AtLeast(scale * (generates[t] + pumps[t]), scale - softConstraints.Slack(t, scale, description));
    }
}
