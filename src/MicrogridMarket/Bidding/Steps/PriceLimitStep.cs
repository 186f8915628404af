using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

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
        var blocks = draft.Sheet.OpenBid;
        var notes = draft.Notes;
        var cheapestLoad = sheddingCosts[0].ByPeriod[draft.Period];
        var hasFirmLoad = draft.Stack.FirmLoad > 0;
        var highestPlantPrice = floor;
        for (var k = 0; k < blocks.Length; k++)
        {
            ref var block = ref blocks[k];
            var cost = notes[k].Cost;
            if (cost == Block.None)
            {
                continue;
            }

            var price = block.Price;
            if (!block.IsFirm)
            {
                var sheddingCost = cost < cheapestLoad ? cheapestLoad : NextAbove(cost, draft.Period);
                if (hasFirmLoad && cost < sheddingCost)
                {
                    // Plant that is bid as a last resort still comes before shedding.
                    var isHeldBelow = block.IsBuy || price > KeyAttribute.MaxMagnitude;
                    price = isHeldBelow ? double.MinNative(price, double.MaxNative(cost, sheddingCost - tick)) : price;
                    highestPlantPrice = double.MaxNative(highestPlantPrice, price);
                }

                // The floor raises the energy price, which must not make reserve look the better use.
                var reservePrice = block.ReservePrice + double.MaxNative(0, floor - price);
                block.ReservePrice = reservePrice < KeyAttribute.MaxMagnitude ? reservePrice : Block.None;
            }
            else if (!block.IsBuy && cost >= cheapestLoad && price <= highestPlantPrice)
            {
                price = highestPlantPrice + tick;
            }

            block.Price = double.MinNative(double.MaxNative(price, floor), cap);
        }
    }

    /// <summary>
    /// The cost of shedding the cheapest load that is dearer than some plant, or else the dearest load.
    /// </summary>
    private double NextAbove(double cost, int period)
    {
        foreach (var load in sheddingCosts)
        {
            if (load.ByPeriod[period] > cost)
            {
                return load.ByPeriod[period];
            }
        }

        return sheddingCosts[^1].ByPeriod[period];
    }
}
