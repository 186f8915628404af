using MicrogridMarket.Markets;
using static MicrogridMarket.Assets.Rounding;

namespace MicrogridMarket.Checking;

/// <summary>
/// Checks that no bid loses by a switch at its auction's prices, and that none is paid more than it would lose.
/// </summary>
internal static class SwitchCheck
{
    // Money per hour that rounding may leave over.
    private const double MoneyTolerance = 1e-4;

    /// <exception cref="ViolationException">The payment is wrong.</exception>
    public static void MakeWhole(
        MarketSetup setup,
        int run,
        int period,
        ReadOnlySpan<Block> firstBid,
        TakenSwitch taken,
        in AuctionResult result,
        double payment
    )
    {
        var price = result.EnergyPrice ?? 0;
        var reservePrice = result.ReservePrice;
        double Surplus(in Block block, double energy, double reserve) =>
            (block.Price == Block.None ? 0 : energy * (price - block.Price))
            + (block.ReservePrice == Block.None ? 0 : reserve * (reservePrice - block.ReservePrice));

        var without = 0.0;
        foreach (var block in firstBid)
        {
            var energy = block.IsBuy ? -block.Quantity : block.Quantity;
            var withReserve = Surplus(block, block.IsBuy ? energy : 0, block.Quantity);
            without += Math.Max(0, Math.Max(Surplus(block, energy, reserve: 0), withReserve));
        }

        var with = -taken.Offer.FixedCost;
        for (var k = 0; k < taken.Offer.Blocks.Count; k++)
        {
            with += Surplus(taken.Offer.Blocks[k], taken.Awards[k].Energy, taken.Awards[k].Reserve);
        }

        if (Differs(with + payment, Math.Max(with, without), MoneyTolerance))
        {
            throw ViolationException.At(
                run,
                setup.Timeline,
                period,
                "a switch",
                "its make-whole payment is not what the bid loses by it"
            );
        }
    }
}
