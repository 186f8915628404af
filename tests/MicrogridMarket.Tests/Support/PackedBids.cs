using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Tests.Support;

/// <summary>Goes between the bids of single runs and their packed form.</summary>
internal static class PackedBids
{
    /// <summary>Each block has a place of its own. The other runs have no block there, and absurd prices.</summary>
    public static RealTimeBids Of(Block[][] byRun)
    {
        var blocks = new List<BlockPack>();
        List<int> starts = [0];
        foreach (var pack in byRun.Chunk(Pack.Width))
        {
            foreach (var (lane, bid) in pack.Index())
            {
                blocks.AddRange(
                    bid.Select(block => new BlockPack
                    {
                        Quantity = Pack.OnlyWhere(Mask.Only(lane), block.Quantity),
                        Price = Pack.Where(Mask.Only(lane), block.Price, double.NegativeInfinity),
                        ReservePrice = Pack.Where(Mask.Only(lane), block.ReservePrice, double.NaN),
                        IsFirm = Mask.Only(lane) & block.IsFirm,
                        IsBuy = block.IsBuy,
                    })
                );
            }

            starts.Add(blocks.Count);
        }

        return new RealTimeBids([.. blocks], [.. starts]);
    }

    /// <summary>Where one run's blocks stand.</summary>
    public static IEnumerable<int> PlacesOf(RealTimeBids bids, int run) =>
        Enumerable
            .Range(bids.Starts[run / Pack.Width], bids.OfPack(run / Pack.Width).Length)
            .Where(place => bids.Blocks[place].Quantity[run] > 0);
}
