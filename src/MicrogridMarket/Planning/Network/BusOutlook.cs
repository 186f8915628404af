using MicrogridMarket.Markets;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>What a microgrid is told of its bus in one period: eq. (N12). Energy is net MW sold.</summary>
/// <param name="Position">Its indicative energy, around which the market's network is linearised.</param>
/// <param name="GridTrade">The part of that which is its share of the flow to the grid.</param>
/// <param name="DeliveryFactor">The MW that one of its own saves at the slack bus.</param>
/// <param name="LimitPrice">What binding limits add to its price.</param>
/// <param name="RoomToSell">How many MW more it may sell, whatever the others do with their room.</param>
/// <param name="RoomToBuy">Likewise.</param>
/// <param name="Spread">What leaving its position costs per MWh, since that moves its own loss price.</param>
/// <param name="FollowsGrid">Whether the grid sets its price, so that the two move together.</param>
internal readonly record struct BusOutlook(
    double Position,
    double GridTrade,
    double DeliveryFactor,
    double LimitPrice,
    double RoomToSell,
    double RoomToBuy,
    double Spread,
    bool FollowsGrid
)
{
    /// <summary>The grid's offer as it reaches the bus.</summary>
    public GridOffer Reaching(in GridOffer offer, MarketRules rules) =>
        offer.WholesalePrice is not { } wholesale
            ? offer
            : offer with
            {
                ImportLimit = offer.ImportLimit / DeliveryFactor,
                ExportLimit = offer.ExportLimit / DeliveryFactor,
                ImportPrice = PriceFrom(offer.ImportPrice, rules),
                ExportPrice = PriceFrom(offer.ExportPrice, rules),
                WholesalePrice = PriceFrom(wholesale, rules),
            };

    /// <summary>Keeps a trade with the grid within its room, and returns the cost per hour of the spread.</summary>
    public Expression Limit(LinearModel model, Expression toGrid)
    {
        var more = model.Variable(0, RoomToSell);
        var less = model.Variable(0, RoomToBuy);
        model.Equal(toGrid, GridTrade + more - less);
        return Spread * (more + less);
    }

    private double PriceFrom(double atSlack, MarketRules rules) => rules.Clip((DeliveryFactor * atSlack) + LimitPrice);
}
