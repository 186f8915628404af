using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;
using static MicrogridMarket.Vectors.Pack;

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

    private readonly StackPack stack = new(setup.Market);
    private readonly double hours = setup.Timeline.Hours;
    private readonly double limit = microgrid.ConnectionLimit ?? double.PositiveInfinity;
    private readonly Series sheddingCosts = microgrid.SheddingCosts(setup.Market);
    private readonly double highestSheddingCost = microgrid.HighestSheddingCost(setup.Market);
    private readonly bool[] givesHeat = [.. microgrid.Assets.Select(asset => asset.Conversion.Heat > 0)];

    /// <summary>Whether the prices show that load or required reserve is short.</summary>
    public Mask ShowsScarcity(int period, in ResultPack result)
    {
        var rules = setup.Market;
        var lacksEnergy = result.EnergyPrice >= ScarcityShare * Math.Min(sheddingCosts[period], rules.PriceCap);
        var lacksReserve = result.ReservePrice >= ScarcityShare * rules.ReserveShortagePrice;
        return (result.HasEnergyPrice & lacksEnergy) | (lacksReserve & (rules.ReserveRequirement[period] > 0));
    }

    /// <summary>Whether a robust plan has allowed for this price with the commitment that it has.</summary>
    public Mask IsWithinEnvelope(int period, in ResultPack result, bool isRealTime)
    {
        if (plan.Robust[period] is not { } terms)
        {
            return false;
        }

        var band = terms.PricesIn(isRealTime).Widened(PriceTolerance);
        return (result.EnergyPrice >= band.Low)
            & (result.EnergyPrice <= band.High)
            & (result.ReservePrice <= terms.HighestReservePrice + PriceTolerance);
    }

    public Mask IsAtImportLimit(in PortfolioPack at, in ResultPack result) =>
        at.IsCutOff | (result.Energy <= PowerTolerance - limit);

    /// <summary>
    /// Whether all is as the plan expected. The plan has then weighed every switch already, and more exactly.
    /// </summary>
    public Mask IsAsPlanned(in PortfolioPack at, RunCommitments commitments, in ResultPack result)
    {
        var t = at.Period;
        var isAsPlanned =
            !at.IsIslanded
            & (Abs(result.EnergyPrice - plan.ExpectedPrices.Energy[t]) < PriceTolerance)
            & (result.ReservePrice < plan.ExpectedPrices.Reserve[t] + PriceTolerance)
            & (Abs(result.Energy - plan.Energy[t]) < PowerTolerance);
        if (!isAsPlanned.Any)
        {
            return false;
        }

        for (var k = 0; k < commitments.Count; k++)
        {
            isAsPlanned &= commitments.IsAsPlanned(at, k);
        }

        for (var a = 0; a < plan.Assets.Length; a++)
        {
            ref var now = ref at.ConditionsOf(a);
            var hasPlannedInput = Abs(now.Input - plan.Assets[a].Input.ElementAtOrDefault(t)) < PowerTolerance;
            isAsPlanned &= Mask.Where(now.IsOut, microgrid.Assets[a].IsExcludedForOutageRisk(t), hasPlannedInput);
        }

        // A shortage that the plan foresaw may have deepened with no change in price.
        var mayDeepen = setup.Grid is not { ImportLimit: null } || plan.Buses.Length > 0;
        return isAsPlanned & !(ShowsScarcity(t, result) & mayDeepen);
    }

    /// <summary>The most that one more MWh on its bus could be worth, and the least that one less could cost.</summary>
    public void FindBusPrices(
        in PortfolioPack at,
        in ResultPack result,
        in Pack contracted,
        bool isRealTime,
        out Pack forMore,
        out Pack forLess
    )
    {
        var price = result.EnergyPrice;
        var penalty = isRealTime ? setup.Market.DeviationPenalty : 0;
        var deviation = result.Energy - contracted;
        forMore = Where(deviation > PowerTolerance, price - penalty, price + penalty);
        forLess = Where(deviation < -PowerTolerance, price + penalty, price - penalty);

        // While it imports, one more MWh of its own may lower its peak.
        forMore += OnlyWhere(result.Energy < 0, microgrid.DemandCharge?.Price / hours ?? 0);
        if (microgrid.Transformer is { Cost: var wear, Efficiency: var efficiency })
        {
            forMore = Max((forMore + wear) / efficiency, (forMore - wear) * efficiency);
            forLess = Min((forLess + wear) / efficiency, (forLess - wear) * efficiency);
        }

        // Behind a full connection, the market's price says nothing of its own.
        var isAtExportLimit = at.IsCutOff | (result.Energy + result.Reserve >= limit - PowerTolerance);
        forMore = Where(IsAtImportLimit(at, result), Max(forMore, highestSheddingCost), forMore);
        forLess = Where(isAtExportLimit, setup.Market.PriceFloor, forLess);
    }

    /// <summary>
    /// What an asset would earn from now on as a price taker in some runs, with the status that it now has. It is minus
    /// infinity if that status is ruled out, and "not a number" if its profit depends on the heat balance.
    /// </summary>
    public ScreenedProfit Profit(
        in PortfolioPack at,
        Mask lanes,
        RunCommitments commitments,
        int k,
        in Pack energyPrice,
        in Pack reservePrice,
        bool isRealTime
    )
    {
        var a = commitments.AssetOf(k);
        var fixedCost = at.State.CostAtLowestOutput(at.Runs, lanes, a, isRealTime);
        var isAllowed = lanes & (fixedCost < double.PositiveInfinity);
        if (givesHeat[a])
        {
            return new ScreenedProfit(Where(isAllowed, double.NaN, double.NegativeInfinity), Energy: 0);
        }

        Pack hourly = 0;
        Pack volume = 0;
        var running = isAllowed & !commitments.StatusOf(at.Index, k).IsEqualTo(Statuses.Off);
        if (running.Any)
        {
            var t = at.Period;
            stack.Begin(running, isRealTime, portfolio.BusValues.Energy[t], portfolio.BusValues.Reserve[t]);
            stack.VariesByScenario = plan.Assets[a].VariesByScenario[t];
            var lowest = at.State.Offer(at.Runs, a, stack);
            hourly = energyPrice * lowest;
            volume = Abs(lowest);
            foreach (ref var segment in stack.Segments.AsAdded)
            {
                hourly += segment.Size * Max(0, Max(energyPrice - segment.Price, reservePrice - segment.ReservePrice));
                volume += segment.Size;
            }
        }

        return new ScreenedProfit((hours * hourly) - fixedCost + commitments.ValueAfter(at, lanes, k), hours * volume);
    }
}
