namespace MicrogridMarket.Markets;

/// <summary>
/// Clears and settles a market. It sees bids, and never assets. It serves many runs in turn, so each result must depend
/// only on what that call is given.
/// </summary>
public abstract class MarketMechanism
{
    /// <summary>
    /// Whether its real-time auction, without a network, is just that of <see cref="UniformPriceAuction"/>. The
    /// operator may then clear it from the blocks near the margin. A user's design is always shown every block.
    /// </summary>
    internal virtual bool HasUniformRealTimePrices => false;

    /// <summary>
    /// Fills in each block's award and each participant's result. The checker then tests the balances.
    /// </summary>
    /// <returns>The market's reference prices, and its exchange with the grid.</returns>
    public abstract Clearing Clear(AuctionRound round);

    /// <summary>
    /// Settles one period of both markets. By default this is two-settlement at each participant's own prices: eq. (M1)
    /// and (M2). The checker tests that the payments, the grid's payment and the operator's surplus sum to zero.
    /// </summary>
    /// <param name="period">Both auctions of the period.</param>
    /// <param name="payments">Takes what each participant is paid.</param>
    /// <returns>What the operator keeps.</returns>
    public virtual OperatorIncome Settle(in SettlementPeriod period, Span<Payment> payments) =>
        TwoSettlement.Settle(period, payments);
}
