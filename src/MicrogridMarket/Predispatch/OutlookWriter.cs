using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Predispatch;

/// <summary>Turns the result of a stage of rounds into what each microgrid may count on when it plans.</summary>
/// <param name="rules">The market's.</param>
/// <param name="horizon">The day with its look-ahead.</param>
/// <param name="offers">By period, the grid's offer at the forecasts.</param>
/// <param name="requirement">By period, the MW of reserve that must be held.</param>
internal sealed class OutlookWriter(MarketRules rules, Horizon horizon, GridOffer[] offers, double[] requirement)
{
    /// <summary>Eq. (D5): each microgrid gets an equal share of the feeder, and of the flow on it.</summary>
    public MarketOutlook[] From(ColumnGenerationResult result, Prices? prices = null)
    {
        var master = result.Master;
        prices ??= master.Prices.AtSlack;
        var share = 1.0 / master.Proposals.Length;
        var export = horizon.Map(t => master.Proposals.Sum(proposal => proposal.Energy[t]));
        var held = horizon.Map(t => master.Proposals.Sum(proposal => proposal.Reserve[t]));
        double Obligation(Proposal own, int t) =>
            own.Reserve[t] > Block.Tolerance ? own.Reserve[t] * Math.Min(1, requirement[t] / held[t]) : 0;
        var outlooks = Array.ConvertAll(master.Proposals, own => new MarketOutlook(
            FeederShare: share,
            LocalTrade: horizon.Map(t => own.Energy[t] - (share * export[t])),
            ReserveObligation: horizon.Map(t => Obligation(own, t)),
            prices
        ));
        return result.Network is { } network ? AtBuses(outlooks, network, master.Proposals) : outlooks;
    }

    /// <summary>Eq. (N12): each microgrid's own prices, and its share of the network's room.</summary>
    private MarketOutlook[] AtBuses(MarketOutlook[] outlooks, NetworkEstimate[] network, Proposal[] proposals)
    {
        var typicalPrice = BoxStep.TypicalPrice(outlooks[0].Prices!.Energy);
        var buses = horizon.Map(t =>
            BusOutlooks.Of(network[t], Array.ConvertAll(proposals, own => own.Energy[t]), offers[t], typicalPrice)
        );
        return
        [
            .. outlooks.Select(
                (outlook, i) =>
                    outlook with
                    {
                        LocalTrade = horizon.Map(t => buses[t][i].Position - buses[t][i].GridTrade),
                        Prices = outlook.Prices! with { Energy = horizon.Map(t => rules.Clip(network[t].PriceAt(i))) },
                        Buses = horizon.Map(t => buses[t][i]),
                    }
            ),
        ];
    }
}
