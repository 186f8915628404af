using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets.Storage;

internal sealed class StoreFormulation(Store store, FormulationContext scope) : AssetFormulation
{
    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        var (model, horizon, hours) = (scope.Model, scope.Horizon, scope.Horizon.Hours);
        var dayEnds = horizon.Days.Select(day => day.End - 1 - horizon.First).ToHashSet();

        // One period can at most fill or empty the store; saying so keeps the charge-or-discharge rule tight.
        var usable = store.Capacity - store.MinEnergy;
        var mostCharge = Math.Min(store.MaxCharge, usable / store.ChargeEfficiency / hours);
        var mostDischarge = Math.Min(store.MaxDischarge, usable * store.DischargeEfficiency / hours);
        var charge = horizon.Map(t => model.Variable(0, scope.IsOut(t) ? 0 : mostCharge));
        var discharge = horizon.Map(t => model.Variable(0, scope.IsOut(t) ? 0 : mostDischarge));
        var reserve = horizon.Map(t => store.ReserveLimit > 0 && !scope.IsOut(t) ? model.Variable(0, store.ReserveLimit) : 0);
        var stored = horizon.Map(t => !dayEnds.Contains(t) ? model.Variable(store.MinEnergy, store.Capacity)
            : store.SelfDischarge == 0 ? store.InitialStateOfCharge
            : store.InitialStateOfCharge - softConstraints.Slack(t, store.InitialStateOfCharge - store.MinEnergy, $"'{store.Name}' cannot make up its self_discharge by the day's end"));
        var (first, kept) = (scope.Earlier?.StateOfCharge[^1] ?? store.InitialStateOfCharge, store.Retention(hours));
        var before = horizon.Map(t => (kept * (t > 0 ? stored[t - 1] : first)) + ((1 - kept) * store.MinEnergy));
        var added = horizon.Map(t => hours * store.ChargeEfficiency * charge[t]);
        var drawn = horizon.Map(t => hours / store.DischargeEfficiency * discharge[t]);
        for (var t = 0; t < horizon.Count; t++)
        {
            model.Equal(stored[t], before[t] + added[t] - drawn[t]);
            if (store.ReserveLimit > 0)
            {
                model.AtMost(discharge[t] + reserve[t], store.MaxDischarge);
                model.AtMost(hours / store.DischargeEfficiency * (discharge[t] + reserve[t]), before[t] - store.MinEnergy);
            }
        }

        // Without losses, doing both at once is the same as doing the difference.
        if (store.ChargeEfficiency * store.DischargeEfficiency < 1)
        {
            model.Exclude(charge, discharge, tighten: () =>
            {
                for (var t = 0; t < horizon.Count; t++)
                {
                    model.AtMost(before[t] + added[t], store.Capacity);
                    model.AtLeast(before[t] - drawn[t], store.MinEnergy);
                }
            });
        }

        return new AssetDispatch(horizon.Map(t => discharge[t] - charge[t]))
        {
            Reserve = reserve,
            Floor = (new double[horizon.Count], charge),
            CommittedCapacity = horizon.Map(t => (Expression)(scope.IsOut(t) ? 0 : mostDischarge)),
            StateOfCharge = stored,
            Cost = horizon.Map(t => hours * store.Cost * (charge[t] + discharge[t])),
        };
    }
}
