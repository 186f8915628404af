using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>Shares the awards of real-time bids among the assets that stand behind their blocks.</summary>
/// <param name="transformer">It is null if the microgrid has none.</param>
internal sealed class AwardSharing(Transformer? transformer)
{
    // One run's bid, where it is taken out of its pack.
    private Block[] runBlocks = [];
    private BlockSource[] runSources = [];
    private Award[] runAwards = [];

    // Each block's energy on the bus, where that differs from its award.
    private double[] blockEnergy = [];

    /// <summary>Adds the awards of some runs of a pack to each slot's power and reserve.</summary>
    public void Share(in AwardedPack bids, Mask runs, Span<Pack> slotPower, Span<Pack> slotReserve)
    {
        var needOrdering = runs & (transformer is null ? SkipsEqualBlock(bids) : true);
        var asAwarded = runs & !needOrdering;
        for (var k = 0; k < bids.Blocks.Length && asAwarded.Any; k++)
        {
            var energy = Pack.OnlyWhere(asAwarded, bids.Awards[k].Energy);
            var reserve = Pack.OnlyWhere(asAwarded, bids.Awards[k].Reserve);
            ref readonly var tags = ref bids.Tags[k];
            if ((!energy.IsEqualTo(0)).Any)
            {
                for (var lane = 0; lane < Pack.Width; lane++)
                {
                    Pack.Lane(ref slotPower[tags.Get(lane).EnergySlot], lane) += energy[lane];
                }
            }

            if ((!reserve.IsEqualTo(0)).Any)
            {
                for (var lane = 0; lane < Pack.Width; lane++)
                {
                    Pack.Lane(ref slotReserve[tags.Get(lane).ReserveSlot], lane) += reserve[lane];
                }
            }
        }

        foreach (var lane in needOrdering)
        {
            var count = TakeOut(bids, lane);
            ShareInRun(lane, runBlocks.AsSpan(0, count), runSources, runAwards, slotPower, slotReserve);
        }
    }

    /// <summary>The same for one run, whose bid stands on its own.</summary>
    public void ShareInRun(
        int lane,
        ReadOnlySpan<Block> bid,
        ReadOnlySpan<BlockSource> sources,
        ReadOnlySpan<Award> awards,
        Span<Pack> slotPower,
        Span<Pack> slotReserve
    )
    {
        if (blockEnergy.Length < bid.Length)
        {
            blockEnergy = new double[2 * bid.Length];
        }

        var energy = blockEnergy.AsSpan(0, bid.Length);
        FillTies(bid, awards, energy);
        transformer?.ToBus(energy);
        for (var k = 0; k < energy.Length; k++)
        {
            ref readonly var source = ref sources[k];
            Pack.Lane(ref slotPower[source.EnergySlot], lane) += energy[k];
            Pack.Lane(ref slotReserve[source.ReserveSlot], lane) += source.ReserveFactor * awards[k].Reserve;
        }
    }

    /// <summary>The MW of a block's capacity that give energy. A buy block gives what it does not buy.</summary>
    private static double Taken(in Block block, in Award award) => award.Energy + (block.IsBuy ? block.Quantity : 0);

    /// <summary>Where a block gives energy though the one before it has the same price, and could give more.</summary>
    private static Mask SkipsEqualBlock(in AwardedPack bids)
    {
        var skips = default(Mask);

        // The price of each run's last block, if that had room. No price equals "not a number".
        Pack openPrice = double.NaN;
        var awards = bids.Awards[..bids.Blocks.Length];
        for (var k = 0; k < awards.Length; k++)
        {
            ref readonly var block = ref bids.Blocks[k];
            var taken = awards[k].Energy + Pack.OnlyWhere(block.IsBuy, block.Quantity);
            skips |= block.Price.IsEqualTo(openPrice) & (taken > 0);
            var price = Pack.Where(taken < block.Quantity, block.Price, double.NaN);
            openPrice = Pack.Where(block.Quantity > 0, price, openPrice);
        }

        return skips;
    }

    /// <summary>Copies one run's bid out of its pack, and returns the number of its blocks.</summary>
    private int TakeOut(in AwardedPack bids, int lane)
    {
        if (runBlocks.Length < bids.Blocks.Length)
        {
            runBlocks = new Block[2 * bids.Blocks.Length];
            runSources = new BlockSource[runBlocks.Length];
            runAwards = new Award[runBlocks.Length];
        }

        var count = 0;
        for (var k = 0; k < bids.Blocks.Length; k++)
        {
            if (bids.Blocks[k].Quantity[lane] > 0)
            {
                var tag = bids.Tags[k].Get(lane);
                var reserveFactor = bids.ReserveFactors.IsEmpty ? 1 : bids.ReserveFactors[k][lane];
                bids.Blocks[k].CopyTo(ref runBlocks[count], lane);
                runSources[count] = new BlockSource(tag.EnergySlot, tag.ReserveSlot, reserveFactor);
                runAwards[count] = bids.Awards[k].Get(lane);
                count++;
            }
        }

        return count;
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
