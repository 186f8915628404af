using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>
/// The value of stored energy for the rest of its cycle, after each period and at each state of charge. Its slope is
/// the storage value, or water value. One backward pass of dynamic programming at the expected prices finds it, eq.
/// (V1): V[t−1](e) = max over d of Φ[t](d) + Ψ[t](e' − d) + V[t](e' − d), where e' is e after self-discharge.
/// </summary>
internal sealed class StorageValues
{
    // A slope is read this share of the usable capacity to one side of a point, where it may have a kink.
    private const double BesideKink = 1e-7;

    private readonly StorageProblem store;
    private readonly ConcaveFunction[] dayAhead;
    private readonly ConcaveFunction[] realTime;
    private readonly bool[] foreseesScarcity;

    public StorageValues(StorageProblem store, OperatingContext context)
    {
        this.store = store;
        dayAhead = new ConcaveFunction[context.Timeline.Count];
        realTime = new ConcaveFunction[context.Timeline.Count];
        var timeline = context.Timeline;
        foreach (var cycle in store.CarriedOver is null ? timeline.Days : [timeline.Whole])
        {
            var lastDay = store.CarriedOver is null ? cycle : timeline.Days[^1];
            var terminal = store.TerminalValue ?? TerminalValue(lastDay, context.DayAheadValue);
            PassBackward(dayAhead, cycle, terminal, context.DayAheadValue, penalty: 0);
            PassBackward(realTime, cycle, terminal, context.RealTimeValue, context.DeviationPenalty);
        }

        foreseesScarcity = new bool[timeline.Count];
        foreach (var (t, levels) in context.NeededEnergy.Chunk(NeededLevels.Count).Index())
        {
            foreseesScarcity[t] = levels[0] > store.Min;
            realTime[t] = foreseesScarcity[t] ? WithScarcity(realTime[t], levels, context) : realTime[t];
        }
    }

    /// <summary>V[period]: the value against the state of charge at the period's end.</summary>
    public ConcaveFunction After(int period, bool isRealTime) => (isRealTime ? realTime : dayAhead)[period];

    /// <summary>Whether the value allows for a shortage that the plan does not know of.</summary>
    public bool ForeseesScarcity(int period, bool isRealTime) => isRealTime && foreseesScarcity[period];

    /// <summary>
    /// Eq. (V6): a MWh saves lost load with the probability that the need lies above it. It stays worth less than any
    /// load that could be served now.
    /// </summary>
    private ConcaveFunction WithScarcity(ConcaveFunction value, double[] levels, OperatingContext context)
    {
        var whenNeeded = store.Efficiency.Discharge * context.ScarcityPrice;
        var ceiling = store.Efficiency.Discharge * Math.Min(context.ScarcityPrice, context.StorageDeficitPrice);
        double Raised(double stateOfCharge, double slope)
        {
            var expected = slope + (NeededLevels.ProbabilityAbove(levels, stateOfCharge) * (whenNeeded - slope));
            return Math.Max(slope, Math.Min(ceiling, expected));
        }

        return value.WithSlopes(levels, Raised);
    }

    private void PassBackward(
        ConcaveFunction[] values,
        Horizon day,
        ConcaveFunction terminal,
        IReadOnlyList<double> prices,
        double penalty
    )
    {
        values[day.End - 1] = terminal;
        for (var t = day.End - 1; t > day.First; t--)
        {
            var atPeriodEnd = store.AddReserveIncome(t, values[t]);
            var withBestDispatch = WithinLimits(atPeriodEnd.Convolve(store.Reward(t, prices[t], penalty)));
            var beforeSelfDischarge = withBestDispatch.Stretch(store.Min, 1 / store.Retention);
            values[t - 1] = WithinLimits(beforeSelfDischarge);
        }
    }

    /// <summary>
    /// Eq. (V3). The accounts value what is left at the day's mean price. A store that believed this would fill or
    /// drain every night to game the accounts. So a surplus is valued at no more than it would cost to charge at the
    /// expected prices, and a deficit at no less than it would earn.
    /// </summary>
    private ConcaveFunction TerminalValue(Horizon day, IReadOnlyList<double> prices)
    {
        // A forward pass gives the day's best reward against the state of charge in which it ends.
        var start = day.First > 0 && store.CarriedOver is { } planned ? planned[day.First - 1] : store.Initial;
        var reward = new ConcaveFunction(start, []);
        for (var t = day.First; t < day.End; t++)
        {
            var afterSelfDischarge = reward.Stretch(store.Min, store.Retention);
            reward = WithinLimits(afterSelfDischarge.Convolve(store.Reward(t, prices[t], 0).Mirror()));
            if (t < day.End - 1)
            {
                reward = store.AddReserveIncome(t, reward);
            }
        }

        var meanPrice = day.Map(t => prices[day.First + t]).Average();
        double MarginalCostAt(double stateOfCharge, double otherwise)
        {
            var cost = -reward.SlopeAt(stateOfCharge);
            return double.IsFinite(cost) ? cost : otherwise;
        }

        var offset = BesideKink * (store.Max - store.Min);
        var refillPrice = meanPrice / store.Efficiency.Charge;
        var deliveryPrice = meanPrice * store.Efficiency.Discharge;
        var deficitValue = Math.Max(refillPrice, MarginalCostAt(store.Initial - offset, refillPrice));
        var surplusValue = Math.Min(deliveryPrice, MarginalCostAt(store.Initial + offset, deliveryPrice));
        return new ConcaveFunction(
            store.Min,
            [(store.Initial - store.Min, deficitValue), (store.Max - store.Initial, surplusValue)]
        );
    }

    private ConcaveFunction WithinLimits(ConcaveFunction function) => function.RestrictTo(store.Min, store.Max);
}
