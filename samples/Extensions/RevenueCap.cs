using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace Extensions;

/// <summary>
/// A market design: the usual auction, but a seller's price is capped, and the operator keeps the rest.
/// </summary>
public sealed record RevenueCap : MarketDesign
{
    [Key("The highest energy price at which a seller settles.", Unit = "per MWh")]
    public required double Cap { get; init; }

    public override MarketMechanism CreateMechanism(MarketRules rules) => new CappedAuction(rules, Cap);

    private sealed class CappedAuction(MarketRules rules, double cap) : UniformPriceAuction(rules)
    {
        public override Clearing Clear(AuctionRound round)
        {
            var clearing = base.Clear(round);
            foreach (ref var result in round.Results)
            {
                if (result.Award.Energy > 0 && result.EnergyPrice > cap)
                {
                    result = result with { EnergyPrice = cap };
                }
            }

            return clearing;
        }
    }
}
