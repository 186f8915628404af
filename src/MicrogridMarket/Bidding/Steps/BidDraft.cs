using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// A bid as it passes through the <see cref="BidStep"/>s. Its segments rise from the microgrid's lowest position, where
/// all load is served and all output is turned down or spilled. One draft is reused for bid after bid.
/// </summary>
internal sealed class BidDraft(MarketRules rules)
{
    private BlockNote[] notes = [];

    public OfferStack Stack { get; } = new(rules);

    /// <summary>The study's period.</summary>
    public int Period { get; set; }

    /// <summary>In real time, the day-ahead energy award in MW. It is 0 in the day-ahead market.</summary>
    public double Contracted { get; set; }

    /// <summary>The MW of import on which the run pays its demand charge anyway.</summary>
    public double FreeImport { get; set; }

    /// <summary>How many periods would gain from a higher peak, counting this one.</summary>
    public double PeriodsAtPeak { get; set; }

    /// <summary>The demand charge per hour if no segment but the spill is taken.</summary>
    public double DemandChargeAtLowest { get; set; }

    /// <summary>Whether the microgrid's connection is out.</summary>
    public bool IsCutOff { get; set; }

    /// <summary>
    /// No load is bid below this. It is the cap while the microgrid rides through an outage, and otherwise 0.
    /// </summary>
    public double LeastValueOfLoad { get; set; }

    /// <summary>The run's bidding rule, or null to bid at cost.</summary>
    public Bidder? Bidder { get; set; }

    /// <summary>
    /// Each slot's MW if no segment is taken. After the <see cref="SelfSupplyStep"/>, its MW if no block is awarded.
    /// </summary>
    public double[] SlotPower { get; set; } = [];

    /// <summary>The net MW sold if no segment is taken.</summary>
    public double LowestPosition { get; set; }

    /// <summary>The index of the first segment above a position of 0. Those before it become buy blocks.</summary>
    public int FirstSale { get; set; }

    /// <summary>Takes the blocks.</summary>
    public BidSheet Sheet { get; set; } = new();

    /// <summary>
    /// What the microgrid knows about each block of <see cref="BidSheet.OpenBid"/>, but does not tell the operator.
    /// </summary>
    public Span<BlockNote> Notes => notes;

    public void MakeRoomForNotes(int count)
    {
        if (notes.Length < count)
        {
            notes = new BlockNote[2 * count];
        }
    }

    /// <summary>A block as a bidding rule sees it.</summary>
    public Offer AsOffer(double quantity, double price, double reservePrice, PlannedUse use, bool isSale) =>
        new()
        {
            Period = Period,
            IsRealTime = Stack.IsRealTime,
            IsSale = isSale,
            Quantity = quantity,
            Price = price < Block.None ? price : null,
            ReservePrice = reservePrice < Block.None ? reservePrice : null,
            PlannedUse = use,
            ExpectedPrice = Stack.EnergyValue,
        };
}

/// <summary>The private facts about one block.</summary>
internal struct BlockNote
{
    /// <summary>Its true cost per MWh. It is <see cref="Block.None"/> if the block is reserve only.</summary>
    public double Cost;

    public PlannedUse Use;

    /// <summary>See <see cref="Offer.IsSale"/>.</summary>
    public bool IsSale;

    /// <summary>
    /// Whether it offers energy at a price of the microgrid's choice: it is neither firm nor reserve only.
    /// </summary>
    public bool IsFlexibleEnergy;
}
