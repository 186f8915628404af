using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;
using static MicrogridMarket.Vectors.Pack;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Keeps every energy price between the floor and the cap. No markup or penalty may make a microgrid shed load while
/// its own cheaper plant stands idle. So plant that serves its own load is held below the cost of shedding, and
/// shedding for a sale is priced above all such plant.
/// </summary>
/// <param name="rules">The floor and the cap.</param>
/// <param name="sheddingCosts">Cheapest first.</param>
internal sealed class PriceLimitStep(MarketRules rules, SheddingCost[] sheddingCosts) : BidStep
{
    private readonly double floor = rules.PriceFloor;
    private readonly double cap = rules.PriceCap;
    private readonly double tick = rules.Tick;

    public override void Apply(BidDraft draft)
    {
        var cheapestLoad = sheddingCosts[0].ByPeriod[draft.Period];
        var hasFirmLoad = draft.Stack.FirmLoad > 0;
        var highestOrdinary = Math.Min(cap, cheapestLoad - tick);
        Pack highestPlantPrice = floor;
        foreach (ref var block in draft.Blocks)
        {
            var cost = block.Cost;
            var price = block.Price;

            // Nothing below moves a price that lies within the limits and under every cost of shedding.
            var hasOrdinaryPrices = (price >= floor) & (price <= highestOrdinary) & !IsHuge(block.ReservePrice);
            if (hasOrdinaryPrices.All)
            {
                continue;
            }

            var offersEnergy = (block.Quantity > 0) & (cost < Block.None);
            var isFlexible = offersEnergy & !block.IsFirm;
            var sheddingCost = sheddingCosts.Length == 1 ? cheapestLoad : NextAbove(cost, draft.Period);
            var comesBeforeShedding = isFlexible & hasFirmLoad & (cost < sheddingCost);

            // Plant that is bid as a last resort still comes before shedding.
            var isHeldBelow = block.IsBuy
                ? comesBeforeShedding
                : comesBeforeShedding & (price > KeyAttribute.MaxMagnitude);
            price = Where(isHeldBelow, Min(price, Max(cost, sheddingCost - tick)), price);
            highestPlantPrice = Where(comesBeforeShedding, Max(highestPlantPrice, price), highestPlantPrice);

            // The floor raises the energy price, which must not make reserve look the better use.
            var reservePrice = block.ReservePrice + Max(0, floor - price);
            reservePrice = Where(IsHuge(reservePrice), Block.None, reservePrice);
            block.ReservePrice = Where(isFlexible, reservePrice, block.ReservePrice);
            if (!block.IsBuy)
            {
                var shedsTooSoon = block.IsFirm & (cost >= cheapestLoad) & (price <= highestPlantPrice);
                price = Where(shedsTooSoon, highestPlantPrice + tick, price);
            }

            block.Price = Where(offersEnergy, Clamp(price, floor, cap), block.Price);
        }
    }

    /// <summary>Whether a price is too high to be a real offer, though it is finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Mask IsHuge(Pack price) => (price >= KeyAttribute.MaxMagnitude) & (price < Block.None);

    /// <summary>
    /// The cost of shedding the cheapest load that is dearer than some plant, or else the dearest load.
    /// </summary>
    private Pack NextAbove(Pack cost, int period)
    {
        Pack next = sheddingCosts[^1].ByPeriod[period];
        for (var k = sheddingCosts.Length - 2; k >= 0; k--)
        {
            next = Where(sheddingCosts[k].ByPeriod[period] > cost, sheddingCosts[k].ByPeriod[period], next);
        }

        return next;
    }
}
