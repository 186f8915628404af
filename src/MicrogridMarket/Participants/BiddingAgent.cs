using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Participants;

/// <summary>A <see cref="AssetPortfolio"/> in the market: it makes a bid from any state, and dispatches any award. It keeps no run's state.</summary>
internal sealed class BiddingAgent
{
    private readonly Plan plan;
    private readonly OfferStack stack;
    private readonly BidWriter writer;
    private readonly Crossing? crossing;
    private readonly bool skipsDayAhead;
    private double[] energy = [];

    public BiddingAgent(MarketSetup setup, Microgrid microgrid, Plan plan)
    {
        (this.plan, skipsDayAhead, Site) = (plan, microgrid.Markets == Participation.RealTime, new AssetPortfolio(setup, microgrid, plan));
        crossing = microgrid.Transformer is { } transformer ? new Crossing(transformer, plan) : null;
        (stack, writer) = (new OfferStack(setup.Market), new BidWriter(microgrid, setup.Market, crossing));
    }

    public AssetPortfolio Site { get; }

    /// <summary>Adds one bid to the sheet, and leaves in <paramref name="power"/> each slot's MW if no block is awarded.</summary>
    public void Bid(bool isRealTime, in BidTerms terms, PortfolioState state, int run, Span<double> power, BidSheet sheet)
    {
        if (!isRealTime && skipsDayAhead)
        {
            sheet.EndBid();
            return;
        }

        Site.Offer(state, run, isRealTime, stack, power);
        if (!isRealTime && plan.Curves[terms.Period] is { } curve)
        {
            CurveFollower.Follow(stack, power, crossing?.Inside(curve) ?? curve);
        }

        writer.Write(stack, power, terms, sheet);
    }

    /// <summary>Runs the assets to the awards of one bid's blocks, and returns what is unserved, spilled and dumped.</summary>
    public PositionRecord Deliver(
        ReadOnlySpan<Block> bid, ReadOnlySpan<BlockSource> sources, ReadOnlySpan<Award> awards,
        PortfolioState state, int run, Span<double> power, Span<AssetOutput> outputs)
    {
        outputs.Clear();
        var taken = (energy = energy.Length < bid.Length ? new double[2 * bid.Length] : energy).AsSpan(0, bid.Length);
        for (var k = 0; k < bid.Length; k++)
        {
            taken[k] = awards[k].Energy;
            if (awards[k].Reserve > 0)
            {
                outputs[sources[k].ReserveSlot - Slots.FirstAsset].Reserve += sources[k].ReserveFactor * awards[k].Reserve;
            }

            var end = k + 1;
            while (end < bid.Length && bid[end].Price == bid[k].Price && awards[k].Reserve == 0 && awards[end].Reserve == 0)
            {
                end++;
            }

            if (end > k + 1)
            {
                FillInMeritOrder(bid[k..end], awards[k..end], taken[k..end]);
                k = end - 1;
            }
        }

        crossing?.ToBus(taken);
        for (var k = 0; k < taken.Length; k++)
        {
            power[sources[k].EnergySlot] += taken[k];
        }

        return Site.Deliver(state, run, power, outputs);
    }

    /// <summary>The auction shares equal prices pro rata, but the floor and the cap make unequal costs look equal.</summary>
    private static void FillInMeritOrder(ReadOnlySpan<Block> blocks, ReadOnlySpan<Award> awards, Span<double> energy)
    {
        var left = 0.0;
        for (var k = 0; k < blocks.Length; k++)
        {
            left += awards[k].Energy + (blocks[k].IsBuy ? blocks[k].Quantity : 0);
        }

        for (var k = 0; k < blocks.Length; k++)
        {
            var taken = Math.Min(left, blocks[k].Quantity);
            energy[k] = taken - (blocks[k].IsBuy ? blocks[k].Quantity : 0);
            left -= taken;
        }
    }
}
