using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Linearises the network around a period's expected dispatch. Where the microgrids' expected positions do not fit the
/// network, it first finds what would be curtailed, by auctions in which those positions are the only bids.
/// </summary>
internal sealed class ExpectedDispatch(MarketSetup setup, Connections connections)
{
    // A dispatch has settled when the next moves no voltage by more than this many per unit.
    private const double Settled = 1e-3;

    // After so many rounds, dispatches are averaged, since equal loads can take turns to be shed.
    private const int UndampedRounds = 3;
    private const int MaxRounds = 8;

    // Pre-dispatch has weighed its positions against the network's loads already. Other plans give way to those loads.
    private readonly double firmness = setup.Market.Predispatch ? 2 : 0.5;
    private readonly NodalAuction auction = new(setup.Market);
    private readonly AuctionRound round = new(connections.PlaceOf.Length, isRealTime: false);

    /// <param name="period">The study's.</param>
    /// <param name="sales">Each microgrid's expected net MW.</param>
    public LinearNetwork Linearise(int period, double[] sales)
    {
        var loadScale = setup.Network!.LoadScale.Forecast[period];
        var dispatch = connections.DispatchOf(sales);
        var model = new LinearNetwork(connections, loadScale, dispatch);
        if (!connections.Equations.IsAc)
        {
            return model;
        }

        round.Receive(sales.Select(BidFor));
        round.Grid = setup.ForecastOffer(period) with { ImportPrice = 0, ExportPrice = 0, ReservePrice = null };
        for (var rounds = 1; rounds <= MaxRounds; rounds++)
        {
            auction.Clear(round, new NetworkTerms(model, loadScale, setup.ViolationPrice));
            var next = round.NetworkClearing!.Dispatch;
            if (model.DistanceTo(loadScale, next) < Settled)
            {
                break;
            }

            var weight = 1.0 / Math.Max(1, rounds - UndampedRounds + 1);
            dispatch = Weighted.Sum([dispatch, next], [1 - weight, weight]);
            model = new LinearNetwork(connections, loadScale, dispatch);
        }

        return model;
    }

    private Block[] BidFor(double sale)
    {
        var price = firmness * setup.Market.PriceCap;
        return [new Block(sale < 0, Math.Abs(sale), sale < 0 ? price : -price, Block.None)];
    }
}
