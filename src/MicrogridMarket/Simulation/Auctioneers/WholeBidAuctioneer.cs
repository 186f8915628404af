using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Simulation;

/// <summary>Shows the mechanism every block of a real-time auction.</summary>
internal sealed class WholeBidAuctioneer(MarketMechanism mechanism, int participants) : RealTimeAuctioneer(participants)
{
    // The run whose bids the round holds.
    private int? selected;

    public override void Receive(RealTimeBids[] bids, GridOffer[] offers, Func<int, Clearing> dayAheadOf)
    {
        base.Receive(bids, offers, dayAheadOf);
        selected = null;

        // Where a run has no block in a pack, its award stays 0.
        for (var i = 0; i < bids.Length; i++)
        {
            Array.Clear(BlockAwards[i], 0, bids[i].Starts[^1]);
        }
    }

    public override void Select(int index, int run)
    {
        if (selected == run)
        {
            return;
        }

        selected = run;
        var (pack, lane) = Math.DivRem(run, Pack.Width);
        var list = Round.Bids;
        list.Clear();
        for (var i = 0; i < Bids.Length; i++)
        {
            var first = Bids[i].Starts[pack];
            var blocks = Bids[i].OfPack(pack);
            for (var k = 0; k < blocks.Length; k++)
            {
                if (blocks[k].Quantity[lane] > 0)
                {
                    list.AddBlock(i, first + k, blocks[k], lane);
                }
            }

            list.EndBid(i);
        }
    }

    public override Clearing Clear() => mechanism.Clear(Round);

    public override void KeepAwards() => PutAwardsBack(Round.Bids, selected!.Value);
}
