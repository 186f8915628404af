using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// A <see cref="Block"/> for each run of a pack, with what the microgrid knows of it but does not tell the operator. A
/// run that has none here has a quantity of 0.
/// </summary>
internal struct DraftBlockPack
{
    public Pack Quantity;
    public Pack Price;
    public Pack ReservePrice;
    public Mask IsFirm;
    public bool IsBuy;

    /// <summary>See <see cref="Offer.IsSale"/>.</summary>
    public bool IsSale;

    /// <summary>Its true cost per MWh. It is <see cref="Block.None"/> if the block is reserve only.</summary>
    public Pack Cost;

    /// <inheritdoc cref="BlockSource.ReserveFactor"/>
    public Pack ReserveFactor;
    public SegmentTags Tags;
}
