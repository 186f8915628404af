using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>A battery or a heat store in a plan: eq. (S1) to (S4).</summary>
internal sealed class StoreFormulation(Store store, FormulationContext context) : AssetFormulation
{
    private readonly LinearModel model = context.Model;
    private readonly Horizon horizon = context.Horizon;

    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        // One period can at most fill or empty the store. Saying so keeps the relaxation of eq. (S4) tight.
        var hours = horizon.Hours;
        var usable = store.Capacity - store.MinEnergy;
        var maxCharge = Math.Min(store.MaxCharge, usable / store.ChargeEfficiency / hours);
        var maxDischarge = Math.Min(store.MaxDischarge, usable * store.DischargeEfficiency / hours);
        var charge = horizon.Map(t => model.Variable(0, context.IsOut(t) ? 0 : maxCharge));
        var discharge = horizon.Map(t => model.Variable(0, context.IsOut(t) ? 0 : maxDischarge));
        var reserve = horizon.Map(t =>
            store.ReserveLimit > 0 && !context.IsOut(t) ? model.Variable(0, store.ReserveLimit) : 0
        );
        var end = context.StorageTarget?.AddTo(model, ((IStore)store).Rating);
        var stateOfCharge = horizon.Map(t =>
            end is null && horizon.EndsDay(t) ? AtDayEnd(t, softConstraints)
            : end is not null && t == horizon.Count - 1 ? end.StateOfCharge
            : model.Variable(store.MinEnergy, store.Capacity)
        );

        var initial = context.Earlier?.StateOfCharge[^1] ?? store.InitialStateOfCharge;
        var retention = store.Retention(hours);
        var retained = horizon.Map(t =>
            (retention * (t > 0 ? stateOfCharge[t - 1] : initial)) + ((1 - retention) * store.MinEnergy)
        );
        var added = horizon.Map(t => hours * store.ChargeEfficiency * charge[t]);
        var drawn = horizon.Map(t => hours / store.DischargeEfficiency * discharge[t]);
        for (var t = 0; t < horizon.Count; t++)
        {
            // Eq. (S1): the energy balance.
            model.Equal(stateOfCharge[t], retained[t] + added[t] - drawn[t]);
            if (store.ReserveLimit > 0)
            {
                // Eq. (S3): the net output that a call would bring needs both power and energy.
                var ifCalled = discharge[t] - charge[t] + reserve[t];
                model.AtMost(ifCalled, store.MaxDischarge);
                model.AtMost(hours / store.DischargeEfficiency * ifCalled, retained[t] - store.MinEnergy);
            }
        }

        // These hold only if it never charges and discharges at once, and they speed up the search.
        void AddValidInequalities()
        {
            for (var t = 0; t < horizon.Count; t++)
            {
                model.AtMost(retained[t] + added[t], store.Capacity);
                model.AtLeast(retained[t] - drawn[t], store.MinEnergy);
            }
        }

        // Eq. (S4). Without losses, doing both at once is the same as doing the difference.
        if (store.ChargeEfficiency * store.DischargeEfficiency < 1)
        {
            model.Exclude(charge, discharge, AddValidInequalities);
        }

        var ageing = store.AgeingCosts(context, stateOfCharge);
        if (model.WantsPasses)
        {
            // A level that a slack can lower counts as fixed. The pass fails if the slack is needed.
            var levels = Array.ConvertAll(stateOfCharge, level =>
                Slot.Of(level.Terms is [{ Coefficient: 1 }] ? level : level.Constant)
            );
            var columns = new StorePass.Columns(Slot.Of(charge), Slot.Of(discharge), levels, end?.Columns);
            model.Passes.Add(new StorePass(store, initial, hours, columns));
        }
        return new AssetDispatch(horizon.Map(t => discharge[t] - charge[t]))
        {
            Reserve = reserve,
            ExtraWithdrawal = charge,
            CommittedCapacity = horizon.Map(t => (Expression)(context.IsOut(t) ? 0 : maxDischarge)),
            StateOfCharge = stateOfCharge,
            StorageEnd = end,
            Cost = horizon.Map(t => (hours * store.Cost * (charge[t] + discharge[t])) + (ageing?[t] ?? 0)),
        };
    }

    /// <summary>
    /// Eq. (S2): each day ends at the initial state of charge. With self-discharge, that may be out of reach.
    /// </summary>
    private Expression AtDayEnd(int t, SoftConstraints softConstraints)
    {
        var initial = store.InitialStateOfCharge;
        var description = $"'{store.Name}' cannot make up its self_discharge by the day's end";
        return store.SelfDischarge == 0
            ? initial
            : initial - softConstraints.Slack(t, initial - store.MinEnergy, description);
    }
}
