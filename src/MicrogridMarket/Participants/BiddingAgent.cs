using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>
/// A microgrid in the market. It writes the bids of a pack of runs from any state, and keeps no run's state.
/// </summary>
internal sealed class BiddingAgent(MarketSetup setup, Microgrid microgrid, Plan plan, AssetPortfolio? twin = null)
{
    private readonly Pack[]? firmLoads = SheddingOrder.Of(microgrid, setup.Market, isHeat: false) is null
        ? null
        : new Pack[Slots.FirstAsset + microgrid.Assets.Count];

    private readonly BidStep[] dayAheadSteps = BidChain.For(microgrid, plan, setup, isRealTime: false);
    private readonly BidStep[] realTimeSteps = BidChain.For(microgrid, plan, setup, isRealTime: true);

    // See BidDraft.SlotPower.
    private readonly Pack[] slotPower = new Pack[Slots.FirstAsset + microgrid.Assets.Count];
    private readonly int rideThroughPeriods = Timeline.WholePeriods(
        microgrid.RideThroughHours ?? 0,
        setup.Timeline.Hours
    );

    // The bids that it has just written.
    private BidDraft draft = null!;

    public AssetPortfolio Portfolio { get; } = new(setup, microgrid, plan, twin);

    /// <summary>The bids that it has offered as switches in the current period.</summary>
    public AlternativeSheet Alternatives => field ??= new AlternativeSheet(slotPower.Length);

    /// <summary>It is null without a demand charge.</summary>
    public PeakWatch? PeakWatch { get; } =
        microgrid.DemandCharge is { } charge ? new(charge, plan, setup.Timeline) : null;

    /// <summary>By run of the current batch, its bidding rule. It is empty if all bid at cost.</summary>
    public Bidder?[] Bidders { get; set; } = [];

    /// <summary>
    /// Adds some first runs' day-ahead bids to the sheet. Awards are financial, so they come from the planned state.
    /// </summary>
    public void BidDayAhead(in PortfolioPack planned, int runs, BidSheet sheet)
    {
        var takesPart = microgrid.Markets != Participation.RealTime;
        if (takesPart)
        {
            Write(planned, Mask.First(runs), isRealTime: false, contracted: 0);
        }

        sheet.Add(takesPart ? draft.Blocks : [], Mask.First(runs));
    }

    /// <summary>Adds a pack's real-time bids to the sheet, given their day-ahead energy awards in MW.</summary>
    public void BidRealTime(in PortfolioPack at, in Pack contracted, RealTimeSheet sheet)
    {
        Write(at, at.Runs.Lanes, isRealTime: true, contracted);
        slotPower.CopyTo(at.State.SlotPowerOf(at.Index));
        sheet.Add(at.Index, draft.Blocks, at.Runs.Lanes);
    }

    /// <summary>
    /// Writes the bids of some runs for the commitment that the state now has, and leaves their own bids as they are.
    /// </summary>
    public void WriteAlternatives(in PortfolioPack at, Mask lanes, bool isRealTime, in Pack contracted) =>
        Write(at, lanes, isRealTime, contracted);

    /// <summary>Adds the bids that it has just written to its alternatives, and returns the number of the first.</summary>
    public int KeepAlternatives() => Alternatives.Add(draft, draft.Runs);

    /// <summary>
    /// Eq. (C3): what the bids that it has just written cost per hour with no award, at their own prices. Only
    /// differences between bids have a meaning.
    /// </summary>
    public Pack CostWithNoAward(in PortfolioPack at) =>
        Portfolio.CostAtLowestOutput(at.State, at.Runs, draft.Runs, draft.Stack.IsRealTime) + CostUpToNoAward();

    /// <summary>
    /// Gives the state some runs' <see cref="Bidder.ValueShifts"/>. Day-ahead, it still has another pack's.
    /// </summary>
    public void ShiftValues(in PortfolioPack at, Mask lanes)
    {
        foreach (var lane in Bidders.Length > 0 ? lanes : default)
        {
            at.State.ShiftValues(at.Runs.First + lane, Bidders[at.First + lane]?.ValueShifts);
        }
    }

    /// <summary>
    /// The cost of going from the assets' lowest output, with none of it spilled, to the position of no award.
    /// </summary>
    private Pack CostUpToNoAward()
    {
        Pack cost = 0;
        var unspilled = draft.LowestPosition;
        foreach (ref var segment in draft.Segments)
        {
            var isSpill = segment.Tags.TakesEnergyFrom(Slots.Spilled);
            unspilled += Pack.OnlyWhere(isSpill, segment.Size + segment.SelfSupplied);
            cost += Pack.OnlyWhere(!isSpill & (segment.SelfSupplied > 0), segment.SelfSupplied * segment.Price);
        }

        // The flexible blocks carry the deviation penalty from this position on.
        Pack firstFlexible = 0;
        foreach (ref var block in draft.Blocks)
        {
            if (block.IsBuy)
            {
                cost += Pack.OnlyWhere((block.Quantity > 0) & (block.Price < Block.None), block.Quantity * block.Price);
                firstFlexible -= block.Quantity;
            }
            else
            {
                firstFlexible += Pack.OnlyWhere(block.Tags.TakesEnergyFrom(Slots.Spilled), block.Quantity);
            }
        }

        var rules = setup.Market;
        var spillCost = rules.PriceFloor * draft.SlotPower[Slots.Spilled] * (microgrid.Transformer?.Efficiency ?? 1);
        var wear = (microgrid.Transformer?.Cost ?? 0) * Pack.Abs(unspilled);
        var penalty =
            (draft.Stack.IsRealTime ? rules.DeviationPenalty : 0) * Pack.Abs(firstFlexible - draft.Contracted);
        return cost + spillCost + wear + penalty + draft.DemandChargeAtLowest;
    }

    private void Write(in PortfolioPack at, Mask lanes, bool isRealTime, in Pack contracted)
    {
        draft = BidDraft.OfThisThread(setup.Market);
        draft.Stack.FirmLoads = firmLoads;
        draft.Period = at.Period;
        draft.Contracted = contracted;
        draft.SlotPower = slotPower;
        draft.FirstSale = 0;
        draft.DemandChargeAtLowest = 0;
        draft.IsCutOff = at.IsCutOff;
        draft.LeastValueOfLoad = at.Runs.MayBeIslanded ? Pack.OnlyWhere(RidesThrough(at), setup.Market.PriceCap) : 0;
        draft.HasBidder = default;
        if (PeakWatch is not null || Bidders.Length > 0)
        {
            TakeOwnTerms(at, lanes);
        }

        Portfolio.Offer(at.State, at.Runs, lanes, isRealTime, draft.Stack, slotPower);
        foreach (var step in isRealTime ? realTimeSteps : dayAheadSteps)
        {
            step.Apply(draft);
        }
    }

    private Mask RidesThrough(in PortfolioPack at) =>
        at.Where(islanding => islanding.Periods > 0 && islanding.Periods <= rideThroughPeriods);

    /// <summary>Tells the draft of each run's bidding rule, and of the peak that it defends.</summary>
    private void TakeOwnTerms(in PortfolioPack at, Mask lanes)
    {
        foreach (var lane in lanes)
        {
            if (PeakWatch is not null)
            {
                ref var peak = ref at.State.Peaks[at.Runs.First + lane];
                Pack.Lane(ref draft.FreeImport, lane) = PeakWatch.FreeImport(peak, at.Period);
                Pack.Lane(ref draft.PeriodsAtPeak, lane) = PeakWatch.PeriodsAtPeak(peak, at.Period);
            }

            var bidder = Bidders.Length > 0 ? Bidders[at.First + lane] : null;
            draft.Bidders[lane] = bidder;
            Mask.Set(ref draft.HasBidder, lane, bidder is not null);
        }

        ShiftValues(at, lanes);
    }
}
