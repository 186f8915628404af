using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>Shares the awards of a real-time bid among the assets that stand behind its blocks.</summary>
/// <param name="transformer">It is null if the microgrid has none.</param>
internal sealed class AwardSharing(Transformer? transformer)
{
    // Each block's awarded MW.
    private double[] blockEnergy = [];

    /// <summary>Adds one run's energy to its lane of each slot's power, and its reserve to that of the outputs.</summary>
    public void Share(
        int lane,
        ReadOnlySpan<Block> bid,
        ReadOnlySpan<BlockSource> sources,
        ReadOnlySpan<Award> awards,
        Span<Pack> slotPower,
        Span<OutputPack> outputs
    )
    {
        var energy = EnergyInMeritOrder(bid, awards);
        transformer?.ToBus(energy);
        for (var k = 0; k < energy.Length; k++)
        {
            ref readonly var source = ref sources[k];
            Pack.Lane(ref slotPower[source.EnergySlot], lane) += energy[k];
            if (awards[k].Reserve > 0)
            {
                ref var holder = ref outputs[source.ReserveSlot - Slots.FirstAsset];
                Pack.Lane(ref holder.Reserve, lane) += source.ReserveFactor * awards[k].Reserve;
            }
        }
    }

    /// <summary>Gives some blocks' total award to the first of them, as far as each can take it.</summary>
    private static void FillInOrder(ReadOnlySpan<Block> blocks, ReadOnlySpan<Award> awards, Span<double> energy)
    {
        var remaining = 0.0;
        for (var k = 0; k < blocks.Length; k++)
        {
            remaining += awards[k].Energy + (blocks[k].IsBuy ? blocks[k].Quantity : 0);
        }

        for (var k = 0; k < blocks.Length; k++)
        {
            var taken = double.MinNative(remaining, blocks[k].Quantity);
            energy[k] = taken - (blocks[k].IsBuy ? blocks[k].Quantity : 0);
            remaining -= taken;
        }
    }

    /// <summary>
    /// Each block's awarded MW. The auction shares equal prices pro rata, but the floor and the cap make unequal costs
    /// look equal. So blocks of one price are filled again in their true merit order.
    /// </summary>
    private Span<double> EnergyInMeritOrder(ReadOnlySpan<Block> bid, ReadOnlySpan<Award> awards)
    {
        if (blockEnergy.Length < bid.Length)
        {
            blockEnergy = new double[2 * bid.Length];
        }

        var energy = blockEnergy.AsSpan(0, bid.Length);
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

        return energy;
    }
}
