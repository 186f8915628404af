using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>
/// What a unit expects of later periods if it leaves its plan, and whether a start with notice would pay.
/// </summary>
internal sealed class UnitOutlook
{
    // A change in price is followed until this share of it is left.
    private const double NegligiblePersistence = 0.01;

    private readonly CommittedUnit unit;
    private readonly QuadraticCurve cost;
    private readonly AssetPlan plan;
    private readonly OperatingContext context;
    private readonly CommitmentRules rules;
    private readonly CommitmentValues dayAhead;
    private readonly CommitmentValues realTime;

    /// <param name="unit">The unit.</param>
    /// <param name="cost">Its running cost with carbon.</param>
    /// <param name="plan">Its plan.</param>
    /// <param name="context">The expected prices.</param>
    /// <param name="rules">Its minimum times and its notice.</param>
    public UnitOutlook(
        CommittedUnit unit,
        QuadraticCurve cost,
        AssetPlan plan,
        OperatingContext context,
        CommitmentRules rules
    )
    {
        this.unit = unit;
        this.cost = cost;
        this.plan = plan;
        this.context = context;
        this.rules = rules;
        dayAhead = new CommitmentValues(unit, rules, (t, status) =>
            Reward(t, status, context.DayAheadValue[t], penalty: 0)
        );
        realTime = new CommitmentValues(unit, rules, (t, status) =>
            Reward(t, status, context.RealTimeValue[t], context.DeviationPenalty)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack ValueAfter(int period, in CommitmentPack states, Mask runs, bool isRealTime)
    {
        // Runs are seldom held for long, so this goes through the times that they must wait.
        var values = isRealTime ? realTime : dayAhead;
        var isOn = states.Status.IsEqualTo(Statuses.On);
        Pack value = 0;
        for (var wait = 0; runs.Any; wait++)
        {
            var waiting = runs & states.Wait.IsEqualTo(wait);
            if (waiting.Any)
            {
                var own = Pack.Where(
                    isOn,
                    values.From(period + 1, Statuses.On, wait),
                    values.From(period + 1, Statuses.Off, wait)
                );
                value = Pack.Where(waiting, own, value);
                runs &= !waiting;
            }
        }

        return value;
    }

    /// <summary>
    /// Eq. (C4): the expected gain from ordering a start now, for the period in which the notice ends.
    /// </summary>
    public double GainFromOrder(int period, in PriceSurprise surprise)
    {
        var start = period + rules.Notice;
        var expected = HourlyProfit(context.RealTimeValue[period], context.ReserveValue[period]);
        var actual = HourlyProfit(
            context.RealTimeValue[period] + surprise.Energy,
            context.ReserveValue[period] + surprise.Reserve
        );
        var gain =
            realTime.From(start, Statuses.On, rules.MinUp)
            - unit.StartUpCost
            - realTime.From(start, Statuses.Off, wait: 0);
        var share = Math.Pow(surprise.Persistence, rules.Notice);
        for (var t = start; t < plan.On.Length && !plan.On[t] && share > NegligiblePersistence; t++)
        {
            // After its minimum up time it runs on only while that pays.
            var extra = share * context.Timeline.Hours * (actual - expected);
            var reward = Reward(t, Statuses.On, context.RealTimeValue[t], context.DeviationPenalty);
            gain += t < start + rules.MinUp ? extra : Math.Max(0, extra + (share * reward));
            share *= surprise.Persistence;
        }

        return gain;
    }

    /// <summary>
    /// Eq. (C2). The plan knows more than its prices show. So running where it is planned off never counts as a gain,
    /// and standing still where nothing else is sure to replace it counts as lost load.
    /// </summary>
    private double Reward(int t, int status, double price, double penalty)
    {
        var hours = context.Timeline.Hours;
        if (unit.IsExcludedForOutageRisk(t))
        {
            return 0;
        }

        if (status == Statuses.On)
        {
            var profit = hours * HourlyProfit(price, context.ReserveValue[t]);
            return plan.On[t] ? profit : Math.Min(0, profit - (hours * penalty * unit.MinPower));
        }

        var coversRequirement = plan.Reserve[t] > Block.Tolerance && context.Rules.ReserveRequirement[t] > 0;
        var isNeeded =
            context.SpareImport[t] < plan.Power[t] || coversRequirement || context.NeedsHeatFrom(t, plan.Power[t]);
        return !plan.On[t]
            ? 0
            : -hours * (isNeeded ? context.SheddingCost[t] * unit.MaxPower : penalty * plan.Power[t]);
    }

    /// <summary>What it earns in an hour on, at its best output and reserve, with no regard to ramps.</summary>
    private double HourlyProfit(double price, double reservePrice)
    {
        var reserveMargin = Math.Max(0, reservePrice - unit.Reserve.Cost);
        var reserveFrom = Math.Max(unit.MinPower, unit.MaxPower - unit.Reserve.Limit);
        double Profit(double power) =>
            (price * power) - cost.At(power) + (reserveMargin * (unit.MaxPower - Math.Max(power, reserveFrom)));
        double BestOutput(double margin, double low, double high) =>
            cost.Quadratic > 0 ? Math.Clamp(margin / (2 * cost.Quadratic), low, high)
            : margin > 0 ? high
            : low;

        var belowReserve = BestOutput(price - cost.Linear, unit.MinPower, reserveFrom);
        var withinReserve = BestOutput(price - cost.Linear - reserveMargin, reserveFrom, unit.MaxPower);
        return Math.Max(Profit(belowReserve), Profit(withinReserve));
    }
}
