using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Participants;

/// <summary>
/// Chooses the steps that turn a microgrid's offer stack into its bid, in the order in which they apply.
/// </summary>
internal static class BidChain
{
    public static BidStep[] For(Microgrid microgrid, Plan plan, MarketSetup setup, bool isRealTime) =>
        [.. Steps(microgrid, plan, setup, isRealTime)];

    private static IEnumerable<BidStep> Steps(Microgrid microgrid, Plan plan, MarketSetup setup, bool isRealTime)
    {
        var rules = setup.Market;
        var transformer = microgrid.Transformer;
        var sheddingCosts = SheddingCostsOf(microgrid, rules);

        // These steps complete the assets' stack.
        if (!isRealTime)
        {
            yield return new BidCurveStep(
                Array.ConvertAll(plan.Curves, curve => curve is null ? null : transformer?.ToBus(curve) ?? curve)
            );
        }

        if (!isRealTime && plan.Hedges.Length > 0)
        {
            yield return new HedgeStep(plan.Hedges);
        }

        var followsPlannedShedding = transformer is not null || microgrid.DemandCharge is not null;
        yield return new SheddingAndSpillStep(sheddingCosts, followsPlannedShedding ? plan.Unserved : null);

        // These fit it to the transformer, the connection and the price cap.
        if (transformer is not null)
        {
            yield return new ReserveOrderStep(transformer.Efficiency);
        }

        yield return new BuyOrSellStep();
        if (transformer is not null)
        {
            yield return new TransformerStep(transformer, plan.MarginalValues);
        }
        var limit = microgrid.ConnectionLimit ?? double.PositiveInfinity;
        if (double.IsFinite(limit) || microgrid.Outage is not null)
        {
            yield return new ConnectionLimitStep(limit);
        }

        if (microgrid.DemandCharge is { } charge)
        {
            yield return new DemandChargeStep(charge.Price / setup.Timeline.Hours);
        }

        yield return new SelfSupplyStep(limit, rules.PriceFloor, transformer?.Efficiency ?? 1);
        if (!isRealTime && Array.Exists(plan.Robust, terms => terms?.PriceAtFullFeeder is not null))
        {
            yield return new MarginalBlockStep(
                Array.ConvertAll(plan.Robust, terms => terms?.PriceAtFullFeeder),
                plan.Energy
            );
        }

        yield return new AboveCapStep(rules);
        yield return new WithholdingStep();
        if (isRealTime && microgrid.Markets == Participation.DayAhead)
        {
            yield return new AwardLimitStep();
        }

        // From here on there are blocks, and only their prices change.
        yield return new BlockStep();
        yield return new BiddingRuleStep();
        if (isRealTime)
        {
            yield return microgrid.Markets == Participation.DayAhead
                ? DeviationStep.KeepToAward
                : new DeviationStep(rules.DeviationPenalty);
        }

        yield return new PriceLimitStep(rules, sheddingCosts);
    }

    private static SheddingCost[] SheddingCostsOf(Microgrid microgrid, MarketRules rules) =>
        SheddingOrder.Of(microgrid, rules, isHeat: false) is { Loads: var loads }
            ? Array.ConvertAll(loads, load => new SheddingCost(
                Slots.FirstAsset + load.Asset,
                microgrid.SheddingCosts(rules, microgrid.Assets[load.Asset])
            ))
            : [new SheddingCost(Slot: 0, microgrid.SheddingCosts(rules))];
}
