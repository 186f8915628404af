namespace MicrogridMarket.Bidding;

/// <summary>
/// One step in the chain that turns a microgrid's offer stack into a bid. The first steps shape the segments. The
/// <see cref="BlockStep"/> then writes them as blocks, and the last steps change only those blocks' prices.
/// </summary>
internal abstract class BidStep
{
    public abstract void Apply(BidDraft draft);
}
