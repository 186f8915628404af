namespace MicrogridMarket.Markets;

/// <summary>
/// Eq. (X1): day ahead, a flexible sale is paid its own price, and buyers pay the mean price of all supply. A
/// participant's uplift is the difference from what the clearing price would give it.
/// </summary>
internal sealed class PayAsBidAuction(MarketRules rules) : UniformPriceAuction(rules)
{
    internal override bool HasUniformRealTimePrices => true;

    public override Clearing Clear(AuctionRound round)
    {
        var clearing = base.Clear(round);
        if (round.IsRealTime || clearing.EnergyPrice is not { } price)
        {
            return clearing;
        }

        // The discount is the money per hour by which the supply comes cheaper than at the clearing price.
        var supply = Math.Max(0, clearing.GridImport);
        var discount = supply * (price - round.Grid.ImportPrice);
        for (var i = 0; i < round.Participants; i++)
        {
            var own = TradeOf(round, i, price);
            supply += own.Sold;
            discount += own.Discount;
        }

        var meanDiscount = supply > Block.Tolerance ? discount / supply : 0;
        for (var i = 0; i < round.Participants; i++)
        {
            var own = TradeOf(round, i, price);
            round.Results[i] = round.Results[i] with { Uplift = (meanDiscount * own.Bought) - own.Discount };
        }

        return clearing;
    }

    /// <summary>The uplifts are part of the energy's price here, so the rent is what is left after them.</summary>
    public override OperatorIncome Settle(in SettlementPeriod period, Span<Payment> payments)
    {
        var income = base.Settle(period, payments);
        var uplift = 0.0;
        foreach (ref readonly var result in period.DayAhead.Results)
        {
            uplift += result.Uplift;
        }

        return income with
        {
            Rent = income.Rent - (period.Hours * uplift),
        };
    }

    private static (double Sold, double Bought, double Discount) TradeOf(
        AuctionRound round,
        int participant,
        double price
    )
    {
        var bid = round.BidOf(participant);
        var awards = round.BlockAwardsOf(participant);
        var sold = 0.0;
        var bought = 0.0;
        var discount = 0.0;
        for (var k = 0; k < bid.Length; k++)
        {
            var energy = awards[k].Energy;
            sold += Math.Max(0, energy);
            bought += Math.Max(0, -energy);
            discount += energy > 0 && !bid[k].IsFirm ? energy * (price - bid[k].Price) : 0;
        }

        return (sold, bought, discount);
    }
}
