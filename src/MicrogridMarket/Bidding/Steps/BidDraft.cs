using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>
/// The bids of a pack of runs as they pass through the <see cref="BidStep"/>s. Their segments rise from the microgrid's
/// lowest position, where all load is served and all output is turned down or spilled. One draft serves all microgrids
/// that bid on a thread, which saves memory and keeps it in the processor's cache.
/// </summary>
internal sealed class BidDraft(MarketRules rules)
{
    [ThreadStatic]
    private static BidDraft? ofThread;

    private readonly (double Cap, double Tick) terms = (rules.PriceCap, rules.Tick);
    private DraftBlockPack[] blocks = [];
    private int blockCount;

    public StackPack Stack { get; } = new(rules);

    /// <summary>The runs that bid.</summary>
    public Mask Runs => Stack.Runs;

    /// <summary>The study's period.</summary>
    public int Period { get; set; }

    /// <summary>In real time, the day-ahead energy award in MW. It is 0 in the day-ahead market.</summary>
    public Pack Contracted;

    /// <summary>The MW of import on which the run pays its demand charge anyway.</summary>
    public Pack FreeImport;

    /// <summary>How many periods would gain from a higher peak, counting this one.</summary>
    public Pack PeriodsAtPeak;

    /// <summary>The demand charge per hour if no segment but the spill is taken.</summary>
    public Pack DemandChargeAtLowest;

    /// <summary>Whether the microgrid's connection is out.</summary>
    public Mask IsCutOff;

    /// <summary>
    /// No load is bid below this. It is the cap while the microgrid rides through an outage, and otherwise 0.
    /// </summary>
    public Pack LeastValueOfLoad;

    /// <summary>The net MW sold if no segment is taken.</summary>
    public Pack LowestPosition;

    /// <summary>Whether a run has a bidding rule. Without one it bids at cost.</summary>
    public Mask HasBidder;

    /// <summary>By lane, those rules.</summary>
    public Bidder?[] Bidders { get; } = new Bidder?[Pack.Width];

    /// <summary>
    /// Each slot's MW if no segment is taken. After the <see cref="SelfSupplyStep"/>, its MW if no block is awarded.
    /// </summary>
    public Pack[] SlotPower { get; set; } = [];

    /// <summary>The index of the first segment above a position of 0. Those before it become buy blocks.</summary>
    public int FirstSale { get; set; }

    /// <summary>In merit order.</summary>
    public Span<SegmentPack> Segments => Stack.Segments.Sorted;

    public Span<DraftBlockPack> Blocks => blocks.AsSpan(0, blockCount);

    /// <summary>It is the caller's until this thread asks for it again.</summary>
    public static BidDraft OfThisThread(MarketRules rules) =>
        ofThread is { } own && own.terms == (rules.PriceCap, rules.Tick) ? own : ofThread = new BidDraft(rules);

    /// <summary>Room for some blocks, of which <see cref="KeepBlocks"/> then keeps the first.</summary>
    public Span<DraftBlockPack> RoomForBlocks(int count)
    {
        if (blocks.Length < count)
        {
            blocks = new DraftBlockPack[count];
        }

        return blocks;
    }

    public void KeepBlocks(int count) => blockCount = count;

    /// <summary>A block as a bidding rule sees it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
