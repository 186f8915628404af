using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Participants;

/// <summary>
/// Tells cheaply which switches could gain at an auction's provisional prices. Only those are written as bids.
/// </summary>
internal sealed class SwitchScreen(MarketSetup setup, Participant microgrid, Plan plan, AssetPortfolio portfolio)
{
    // A price within this distance of the expected one, and a power within this many MW of the plan, is no news.
    private const double PriceTolerance = 1e-3;
    private const double PowerTolerance = 1e-6;

    // A price this near to the cost of shedding means that load is shed, or is about to be.
    private const double ScarcityShare = 0.99;

    private readonly OfferStack stack = new(setup.Market);
    private readonly double hours = setup.Timeline.Hours;
    private readonly double limit = microgrid.ConnectionLimit ?? double.PositiveInfinity;
    private readonly Series sheddingCosts = microgrid.SheddingCosts(setup.Market);
    private readonly double highestSheddingCost = microgrid.HighestSheddingCost(setup.Market);
    private readonly bool[] givesHeat = [.. microgrid.Assets.Select(asset => asset.Conversion.Heat > 0)];

    /// <summary>Whether the prices show that load or required reserve is short.</summary>
    public bool ShowsScarcity(int period, in AuctionResult result) =>
        result.EnergyPrice >= ScarcityShare * Math.Min(sheddingCosts[period], setup.Market.PriceCap)
        || (
            setup.Market.ReserveRequirement[period] > 0
            && result.ReservePrice >= ScarcityShare * setup.Market.ReserveShortagePrice
        );

    /// <summary>Whether a robust plan has allowed for this price with the commitment that it has.</summary>
    public bool IsWithinEnvelope(int period, in AuctionResult result, bool isRealTime) =>
        plan.Robust[period] is { } terms
        && terms.PricesIn(isRealTime).Widened(PriceTolerance).Contains(result.EnergyPrice.GetValueOrDefault())
        && result.ReservePrice <= terms.HighestReservePrice + PriceTolerance;

    public bool IsAtImportLimit(PortfolioRun at, in AuctionResult result) =>
        at.State.Islanding[at.Index].IsCutOff || result.Award.Energy <= PowerTolerance - limit;

    /// <summary>
    /// Whether all is as the plan expected. The plan has then weighed every switch already, and more exactly.
    /// </summary>
    public bool IsAsPlanned(PortfolioRun at, RunCommitments commitments, in AuctionResult result)
    {
        var t = at.State.Period;
        var isAsPlanned =
            at.State.Islanding[at.Index].Periods == 0
            && Math.Abs(result.EnergyPrice.GetValueOrDefault() - plan.ExpectedPrices.Energy[t]) < PriceTolerance
            && result.ReservePrice < plan.ExpectedPrices.Reserve[t] + PriceTolerance
            && Math.Abs(result.Award.Energy - plan.Energy[t]) < PowerTolerance;
        for (var k = 0; k < commitments.Count && isAsPlanned; k++)
        {
            var planned = commitments.Rules[k].Planned;
            isAsPlanned =
                commitments.StatusOf(at.Run, k) == planned[t]
                && (t == 0 || commitments.StateOf(at.Run, k).Status == planned[t - 1]);
        }

        for (var a = 0; a < plan.Assets.Length && isAsPlanned; a++)
        {
            var now = at.State.ConditionsOf(at.Index, a);
            isAsPlanned = now.IsOut
                ? microgrid.Assets[a].IsExcludedForOutageRisk(t)
                : Math.Abs(now.Input - plan.Assets[a].Input.ElementAtOrDefault(t)) < PowerTolerance;
        }

        // A shortage that the plan foresaw may have deepened with no change in price.
        return isAsPlanned
            && !(ShowsScarcity(t, result) && (setup.Grid is not { ImportLimit: null } || plan.Buses.Length > 0));
    }

    /// <summary>The most that one more MWh on its bus could be worth, and the least that one less could cost.</summary>
    public (double ForMore, double ForLess) BusPrices(
        PortfolioRun at,
        in AuctionResult result,
        double contracted,
        bool isRealTime
    )
    {
        var price = result.EnergyPrice.GetValueOrDefault();
        var penalty = isRealTime ? setup.Market.DeviationPenalty : 0;
        var deviation = result.Award.Energy - contracted;
        var forMore = deviation > PowerTolerance ? price - penalty : price + penalty;
        var forLess = deviation < -PowerTolerance ? price + penalty : price - penalty;

        // While it imports, one more MWh of its own may lower its peak.
        forMore += result.Award.Energy < 0 ? microgrid.DemandCharge?.Price / hours ?? 0 : 0;
        if (microgrid.Transformer is { } transformer)
        {
            forMore = Math.Max(
                (forMore + transformer.Cost) / transformer.Efficiency,
                (forMore - transformer.Cost) * transformer.Efficiency
            );
            forLess = Math.Min(
                (forLess + transformer.Cost) / transformer.Efficiency,
                (forLess - transformer.Cost) * transformer.Efficiency
            );
        }

        // Behind a full connection, the market's price says nothing of its own.
        var isAtExportLimit =
            at.State.Islanding[at.Index].IsCutOff
            || result.Award.Energy + result.Award.Reserve >= limit - PowerTolerance;
        return (
            IsAtImportLimit(at, result) ? Math.Max(forMore, highestSheddingCost) : forMore,
            isAtExportLimit ? setup.Market.PriceFloor : forLess
        );
    }

    /// <summary>
    /// What an asset would earn from now on as a price taker, with the status that it now has. It is minus infinity if
    /// that status is ruled out, and null if its profit depends on the heat balance.
    /// </summary>
    public double? Profit(
        PortfolioRun at,
        RunCommitments commitments,
        int k,
        (double Energy, double Reserve) prices,
        bool isRealTime
    )
    {
        var a = commitments.AssetOf(k);
        var fixedCost = at.State.CostAtLowestOutput(at.Index, a, isRealTime);
        if (givesHeat[a] && double.IsFinite(fixedCost))
        {
            return null;
        }

        var hourly = 0.0;
        if (commitments.StatusOf(at.Run, k) != Statuses.Off && double.IsFinite(fixedCost))
        {
            var t = at.State.Period;
            stack.Begin(isRealTime, portfolio.BusValues.Energy[t], portfolio.BusValues.Reserve[t]);
            stack.VariesByScenario = plan.Assets[a].VariesByScenario[t];
            hourly = prices.Energy * at.State.Offer(at.Index, a, stack);
            foreach (ref var segment in stack.Segments)
            {
                hourly +=
                    segment.Size
                    * double.MaxNative(
                        0,
                        double.MaxNative(prices.Energy - segment.Price, prices.Reserve - segment.ReservePrice)
                    );
            }
        }

        return (hours * hourly) - fixedCost + commitments.ValueAfter(at, k);
    }
}
