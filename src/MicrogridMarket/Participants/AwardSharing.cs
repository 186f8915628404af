using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>Shares the awards of a real-time bid among the assets that stand behind its blocks.</summary>
/// <param name="transformer">It is null if the microgrid has none.</param>
internal sealed class AwardSharing(Transformer? transformer)
{
    // Each block's award, where that differs from the auction's.
    private double[] blockEnergy = [];
    private Award[] blockAwards = [];

    /// <summary>Adds one run's awards to its lane of each slot's power and reserve.</summary>
    public void Share(
        int lane,
        ReadOnlySpan<Block> bid,
        ReadOnlySpan<BlockSource> sources,
        ReadOnlySpan<Award> awards,
        Span<Pack> slotPower,
        Span<Pack> slotReserve
    )
    {
        awards = awards[..bid.Length];
        sources = sources[..bid.Length];
        if (transformer is not null || SkipsEqualBlock(bid, awards))
        {
            awards = OnBusInMeritOrder(bid, awards);
        }

        for (var k = 0; k < sources.Length; k++)
        {
            ref readonly var source = ref sources[k];
            Pack.Lane(ref slotPower[source.EnergySlot], lane) += awards[k].Energy;
            Pack.Lane(ref slotReserve[source.ReserveSlot], lane) += source.ReserveFactor * awards[k].Reserve;
        }
    }

    /// <summary>The MW of a block's capacity that give energy. A buy block gives what it does not buy.</summary>
    private static double Taken(in Block block, in Award award) => award.Energy + (block.IsBuy ? block.Quantity : 0);

    /// <summary>
    /// Whether a block gives energy though the one before it has the same price, and could give more.
    /// </summary>
    private static bool SkipsEqualBlock(ReadOnlySpan<Block> bid, ReadOnlySpan<Award> awards)
    {
        for (var k = 1; k < bid.Length; k++)
        {
            ref readonly var before = ref bid[k - 1];
            if (
                bid[k].Price == before.Price
                && Taken(before, awards[k - 1]) < before.Quantity
                && Taken(bid[k], awards[k]) > 0
            )
            {
                return true;
            }
        }

        return false;
    }

    private Span<Award> OnBusInMeritOrder(ReadOnlySpan<Block> bid, ReadOnlySpan<Award> awards)
    {
        if (blockEnergy.Length < bid.Length)
        {
            blockEnergy = new double[2 * bid.Length];
            blockAwards = new Award[2 * bid.Length];
        }

        var energy = blockEnergy.AsSpan(0, bid.Length);
        FillTies(bid, awards, energy);
        transformer?.ToBus(energy);
        for (var k = 0; k < energy.Length; k++)
        {
            blockAwards[k] = new Award(energy[k], awards[k].Reserve);
        }

        return blockAwards.AsSpan(0, bid.Length);
    }

    /// <summary>Gives some blocks' total award to the first of them, as far as each can take it.</summary>
    private static void FillInOrder(ReadOnlySpan<Block> blocks, ReadOnlySpan<Award> awards, Span<double> energy)
    {
        var remaining = 0.0;
        for (var k = 0; k < blocks.Length; k++)
        {
            remaining += Taken(blocks[k], awards[k]);
        }

        for (var k = 0; k < blocks.Length; k++)
        {
            var taken = double.MinNative(remaining, blocks[k].Quantity);
            energy[k] = taken - (blocks[k].IsBuy ? blocks[k].Quantity : 0);
            remaining -= taken;
        }
    }

    /// <summary>
    /// The auction shares equal prices pro rata, but the floor and the cap make unequal costs
    /// look equal. So blocks of one price are filled again in their true merit order.
    /// </summary>
    private static void FillTies(ReadOnlySpan<Block> bid, ReadOnlySpan<Award> awards, Span<double> energy)
    {
        for (var first = 0; first < bid.Length; )
        {
            var end = first + 1;
            while (
                end < bid.Length
                && bid[end].Price == bid[first].Price
                && awards[first].Reserve == 0
                && awards[end].Reserve == 0
            )
            {
                end++;
            }

            if (end == first + 1)
            {
                energy[first] = awards[first].Energy;
            }
            else
            {
                FillInOrder(bid[first..end], awards[first..end], energy[first..end]);
            }

            first = end;
        }
    }
}
