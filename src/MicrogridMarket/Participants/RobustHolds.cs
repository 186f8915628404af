using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Participants;

/// <summary>
/// Turns a robust plan's terms into holds on the assets whose output in one period limits that in the next. Bids cannot
/// see ahead, so such an asset could otherwise gain a little now, and break the promise later.
/// </summary>
internal sealed class RobustHolds(MarketSetup setup, Microgrid microgrid, Plan plan)
{
    // A band ends this many ticks inside the floor and the cost of shedding, so that spilling and shedding come last.
    private const int TicksInside = 3;

    // By period, and then by asset.
    private readonly OutputHold?[]?[] dayAhead = new OutputHold?[]?[plan.Robust.Length];
    private readonly OutputHold?[]?[] realTime = new OutputHold?[]?[plan.Robust.Length];

    /// <summary>Tells a stack how to treat the segments that an asset is about to add.</summary>
    public void Prepare(StackPack stack, int period, int asset)
    {
        if (plan.Robust[period] is not { } terms)
        {
            stack.Hold = null;
            return;
        }

        var holds = (stack.IsRealTime ? realTime : dayAhead)[period] ??= HoldsIn(period, terms, stack.IsRealTime);
        stack.Hold = holds[asset];
        stack.VariesByScenario |= stack.IsRealTime && terms.HasUncertainInputs && stack.Hold is not { Lowest: null };
    }

    private OutputHold?[] HoldsIn(int period, RobustTerms terms, bool isRealTime)
    {
        var isFree = isRealTime && terms.HasUncertainInputs;
        var prices = OnBus(period, terms.PricesIn(isRealTime), isFree ? setup.Market.DeviationPenalty : 0);
        var reservePrice = terms.HighestReservePrice / (microgrid.Transformer?.Efficiency ?? 1);
        OutputHold? HoldOf(Asset asset, int a)
        {
            var isStore = plan.Assets[a].StateOfCharge.Length > 0;
            var hasRange = isFree && !isStore;
            return isStore || asset.RampLimits(setup.Timeline.Hours) is not null
                ? new OutputHold(
                    asset.Conversion.Heat > 0 ? ForHeat(asset.Conversion) : prices,
                    reservePrice,
                    hasRange ? terms.Lowest[a] : null,
                    hasRange ? terms.Highest[a] : null
                )
                : null;
        }

        return [.. microgrid.Assets.Select(HoldOf)];
    }

    private PriceBand OnBus(int period, PriceBand prices, double deviationPenalty)
    {
        var (low, high) = prices.Widened(deviationPenalty);
        if (microgrid.Transformer is { } transformer)
        {
            low = Math.Min(transformer.ValueOnBus(low, export: 1, low), transformer.ValueOnBus(low, export: -1, low));
            high = Math.Max(
                transformer.ValueOnBus(high, export: 1, high),
                transformer.ValueOnBus(high, export: -1, high)
            );
        }

        var rules = setup.Market;
        var margin = TicksInside * rules.Tick;
        return new PriceBand(
            Math.Max(low, rules.PriceFloor + margin),
            Math.Min(high, microgrid.SheddingCost(rules, period) - margin)
        );
    }

    /// <summary>Heat has no market, so its plant is held until heat would be lost, or dumped at a great loss.</summary>
    private PriceBand ForHeat(ConversionFactors conversion)
    {
        var limit = conversion.Heat * (microgrid.LostHeatCost(setup.Market) - (TicksInside * setup.Market.Tick));
        return new PriceBand(-limit, limit);
    }
}
