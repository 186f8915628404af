using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Planning;

/// <summary>A feasible plan for one microgrid's day. Only <see cref="PlanningProblem"/> makes one.</summary>
public sealed class DayPlan
{
    internal DayPlan(Plan plan, double[] commitment)
    {
        Plan = plan;
        Commitment = commitment;
    }

    /// <summary>The profit if the beliefs behind it come true.</summary>
    public double Profit => Totals.Profit;

    /// <summary>The day's emission in kg, imports included.</summary>
    public double Emission => Totals.Emission;

    /// <summary>Net MW sold in each period.</summary>
    public IReadOnlyList<double> Energy => Plan.Energy.AsReadOnly();

    /// <summary>MW of reserve held in each period.</summary>
    public IReadOnlyList<double> Reserve => Plan.Reserve.AsReadOnly();

    internal Plan Plan { get; }

    /// <summary>The local prices at which its bids yield the plan.</summary>
    internal Prices ExpectedPrices => Plan.ExpectedPrices;

    internal Position Position => new(Plan.Energy, Plan.Reserve);

    internal PlanTotals Totals => Plan.Days[0];

    /// <summary>The values of the commitment's binaries, in the order in which the assets add them.</summary>
    internal double[] Commitment { get; }

    /// <summary>
    /// Whether it has the same dispatch as a plan at the forecasts, and asks nothing more of its bids.
    /// </summary>
    internal bool BidsLike(DayPlan atForecasts) =>
        Plan.Assets.Zip(atForecasts.Plan.Assets).All(pair => pair.First.Matches(pair.Second))
        && Array.TrueForAll(Plan.Curves, curve => curve is null || curve == BidCurve.Nothing)
        && Array.TrueForAll(Plan.Robust, terms => terms is null || !terms.Binds(Plan.Assets));

    internal DayPlan With(Plan plan) => new(plan, Commitment);

    internal DayPlan With(PlanTotals totals) => With(Plan with { Days = [totals] });

    /// <summary>The same dispatch, with other expected prices, at which its trade is then valued.</summary>
    internal DayPlan Expecting(Prices prices, double hours)
    {
        var gain = Position.ValueAt(prices, hours) - Position.ValueAt(ExpectedPrices, hours);
        var totals = Totals with { Profit = Profit + gain, Rent = Totals.Rent - gain };
        return With(Plan with { ExpectedPrices = prices, Days = [totals] });
    }
}
