using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets.Batteries;

internal sealed class BatteryFormulation(Battery battery, LinearModel model, Horizon horizon) : AssetFormulation
{
    public override AssetDispatch AddDispatch(double[] input)
    {
        var hours = horizon.Hours;
        var dayEnds = horizon.Days.Select(day => day.End - 1 - horizon.First).ToHashSet();

        // One period can at most fill or empty the store; saying so keeps the charge-or-discharge rule tight.
        var usable = battery.Capacity - battery.MinEnergy;
        var mostCharge = Math.Min(battery.MaxCharge, usable / battery.ChargeEfficiency / hours);
        var mostDischarge = Math.Min(battery.MaxDischarge, usable * battery.DischargeEfficiency / hours);
        var charge = horizon.Map(_ => model.Variable(0, mostCharge));
        var discharge = horizon.Map(_ => model.Variable(0, mostDischarge));
        var reserve = horizon.Map(_ => battery.MaxReserve > 0 ? model.Variable(0, battery.MaxReserve) : 0);
        var stored = horizon.Map(t => dayEnds.Contains(t) ? battery.StartEnergy : model.Variable(battery.MinEnergy, battery.Capacity));
        var before = horizon.Map(t => t > 0 ? stored[t - 1] : battery.StartEnergy);
        var added = horizon.Map(t => hours * battery.ChargeEfficiency * charge[t]);
        var drawn = horizon.Map(t => hours / battery.DischargeEfficiency * discharge[t]);
        for (var t = 0; t < horizon.Count; t++)
        {
            model.Equal(stored[t], before[t] + added[t] - drawn[t]);
            if (battery.MaxReserve > 0)
            {
                model.AtMost(discharge[t] + reserve[t], battery.MaxDischarge);
                model.AtMost(hours / battery.DischargeEfficiency * (discharge[t] + reserve[t]), before[t] - battery.MinEnergy);
            }
        }

        // Without losses, doing both at once is the same as doing the difference.
        if (battery.ChargeEfficiency * battery.DischargeEfficiency < 1)
        {
            model.Exclude(charge, discharge, tighten: () =>
            {
                for (var t = 0; t < horizon.Count; t++)
                {
                    model.AtMost(before[t] + added[t], battery.Capacity);
                    model.AtLeast(before[t] - drawn[t], battery.MinEnergy);
                }
            });
        }

        return new AssetDispatch(horizon.Map(t => discharge[t] - charge[t]))
        {
            Reserve = reserve,
            Floor = (new double[horizon.Count], charge),
            Supply = horizon.Map(_ => (Expression)mostDischarge),
            Stored = stored,
            Cost = horizon.Map(t => hours * battery.Cost * (charge[t] + discharge[t])),
        };
    }
}
