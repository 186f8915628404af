using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>
/// A microgrid in the market. It makes a bid from any state, and dispatches any award. It keeps no run's state.
/// </summary>
internal sealed class BiddingAgent(MarketSetup setup, Microgrid microgrid, Plan plan, AssetPortfolio? twin = null)
{
    private readonly BidDraft draft = new(setup.Market)
    {
        Stack =
        {
            FirmLoads = SheddingOrder.Of(microgrid, setup.Market, isHeat: false) is null
                ? null
                : new double[Slots.FirstAsset + microgrid.Assets.Count],
        },
    };
    private readonly BidStep[] dayAheadSteps = BidChain.For(microgrid, plan, setup, isRealTime: false);
    private readonly BidStep[] realTimeSteps = BidChain.For(microgrid, plan, setup, isRealTime: true);

    private readonly BidSheet alternativeSheet = new();
    private readonly int rideThroughPeriods = Timeline.WholePeriods(
        microgrid.RideThroughHours ?? 0,
        setup.Timeline.Hours
    );

    // Each block's awarded MW, while a bid is dispatched.
    private double[] blockEnergy = [];

    public AssetPortfolio Portfolio { get; } = new(setup, microgrid, plan, twin);

    /// <summary>It is null without a demand charge.</summary>
    public PeakWatch? PeakWatch { get; } =
        microgrid.DemandCharge is { } charge ? new(charge, plan, setup.Timeline) : null;

    /// <summary>Adds a day-ahead bid to the sheet. Awards are financial, so it comes from the planned state.</summary>
    public void BidDayAhead(PortfolioState planned, Bidder? bidder, BidSheet sheet)
    {
        if (microgrid.Markets != Participation.RealTime)
        {
            draft.Contracted = 0;
            draft.SlotPower = planned.SlotPowerOf(run: 0);
            Write(planned, run: 0, isRealTime: false, bidder, sheet);
        }

        sheet.EndBid();
    }

    /// <summary>Adds a run's real-time bid to the sheet, given its day-ahead energy award in MW.</summary>
    public void BidRealTime(PortfolioState state, int run, double contracted, Bidder? bidder, BidSheet sheet)
    {
        draft.Contracted = contracted;
        draft.SlotPower = state.SlotPowerOf(run);
        Write(state, run, isRealTime: true, bidder, sheet);
        sheet.EndBid();
    }

    /// <summary>
    /// Writes the bid for the commitment that the state now has, and leaves the run's own bid as it is.
    /// </summary>
    public AlternativeBid BidAlternative(
        PortfolioState state,
        int run,
        bool isRealTime,
        double contracted,
        Bidder? bidder
    )
    {
        draft.Contracted = contracted;
        draft.SlotPower = new double[Slots.FirstAsset + Portfolio.AssetCount];
        alternativeSheet.Clear();
        Write(state, run, isRealTime, bidder, alternativeSheet);
        var cost = Portfolio.CostAtLowestOutput(state, run, isRealTime) + CostUpToNoAward(isRealTime);
        return new AlternativeBid([.. alternativeSheet.OpenBid], [.. alternativeSheet.Sources], draft.SlotPower, cost);
    }

    /// <summary>
    /// Shares the awards of a run's last real-time bid among its assets. Their energy goes to its slots, and their
    /// reserve is added to its lane of the outputs.
    /// </summary>
    public void Assign(
        PortfolioState state,
        int run,
        ReadOnlySpan<Block> bid,
        ReadOnlySpan<BlockSource> sources,
        ReadOnlySpan<Award> awards,
        Span<OutputPack> outputs
    )
    {
        var energy = EnergyInMeritOrder(bid, awards);
        microgrid.Transformer?.ToBus(energy);
        var power = state.SlotPowerOf(run);
        for (var k = 0; k < energy.Length; k++)
        {
            ref readonly var source = ref sources[k];
            power[source.EnergySlot] += energy[k];
            if (awards[k].Reserve > 0)
            {
                ref var holder = ref outputs[source.ReserveSlot - Slots.FirstAsset];
                Pack.Lane(in holder.Reserve, run) += source.ReserveFactor * awards[k].Reserve;
            }
        }
    }

    /// <summary>Gives some blocks' total award to the first of them, as far as each can take it.</summary>
    private static void FillInOrder(ReadOnlySpan<Block> blocks, ReadOnlySpan<Award> awards, Span<double> energy)
    {
        var remaining = 0.0;
        for (var k = 0; k < blocks.Length; k++)
        {
            remaining += awards[k].Energy + (blocks[k].IsBuy ? blocks[k].Quantity : 0);
        }

        for (var k = 0; k < blocks.Length; k++)
        {
            var taken = Math.Min(remaining, blocks[k].Quantity);
            energy[k] = taken - (blocks[k].IsBuy ? blocks[k].Quantity : 0);
            remaining -= taken;
        }
    }

    /// <summary>
    /// Eq. (C3): the cost per hour of going from the assets' lowest output, with none of it spilled, to the position of
    /// no award. The draft must hold the bid.
    /// </summary>
    private double CostUpToNoAward(bool isRealTime)
    {
        var cost = 0.0;
        var unspilled = draft.LowestPosition;
        var segments = draft.Stack.Segments;
        for (var k = 0; k < segments.Length; k++)
        {
            var selfSupplied = k < draft.FirstSale ? segments[k].SelfSupplied : 0;
            if (segments[k].Source.EnergySlot == Slots.Spilled)
            {
                unspilled += segments[k].Size + selfSupplied;
            }
            else if (selfSupplied > 0)
            {
                cost += selfSupplied * segments[k].Price;
            }
        }

        // The flexible blocks carry the deviation penalty from this position on.
        var firstFlexible = 0.0;
        var blocks = alternativeSheet.OpenBid;
        for (var k = 0; k < blocks.Length; k++)
        {
            cost += blocks[k].IsBuy && blocks[k].Price < Block.None ? blocks[k].Quantity * blocks[k].Price : 0;
            var isSpill = alternativeSheet.Sources[k].EnergySlot == Slots.Spilled;
            firstFlexible +=
                blocks[k].IsBuy ? -blocks[k].Quantity
                : isSpill ? blocks[k].Quantity
                : 0;
        }

        var rules = setup.Market;
        var spillCost = rules.PriceFloor * draft.SlotPower[Slots.Spilled] * (microgrid.Transformer?.Efficiency ?? 1);
        var wear = (microgrid.Transformer?.Cost ?? 0) * Math.Abs(unspilled);
        var penalty = isRealTime ? rules.DeviationPenalty * Math.Abs(firstFlexible - draft.Contracted) : 0;
        return cost + spillCost + wear + penalty + draft.DemandChargeAtLowest;
    }

    private void Write(PortfolioState state, int run, bool isRealTime, Bidder? bidder, BidSheet sheet)
    {
        draft.Period = state.Period;
        if (PeakWatch is not null)
        {
            draft.FreeImport = PeakWatch.FreeImport(state.Peaks[run], state.Period);
            draft.PeriodsAtPeak = PeakWatch.PeriodsAtPeak(state.Peaks[run], state.Period);
        }

        var islanding = state.Islanding[run];
        draft.IsCutOff = islanding.IsCutOff;
        draft.LeastValueOfLoad =
            islanding.Periods > 0 && islanding.Periods <= rideThroughPeriods ? setup.Market.PriceCap : 0;
        draft.Bidder = bidder;
        draft.Sheet = sheet;
        state.ValueShifts[run] = bidder?.ValueShifts;
        Portfolio.Offer(state, run, isRealTime, draft.Stack, draft.SlotPower);
        foreach (var step in isRealTime ? realTimeSteps : dayAheadSteps)
        {
            step.Apply(draft);
        }
    }

    /// <summary>
    /// Each block's awarded MW. The auction shares equal prices pro rata, but the floor and the cap make unequal costs
    /// look equal. So blocks of one price are filled again in their true merit order.
    /// </summary>
    private Span<double> EnergyInMeritOrder(ReadOnlySpan<Block> bid, ReadOnlySpan<Award> awards)
    {
        if (blockEnergy.Length < bid.Length)
        {
            blockEnergy = new double[2 * bid.Length];
        }

        var energy = blockEnergy.AsSpan(0, bid.Length);
        for (var first = 0; first < bid.Length; )
        {
            var end = first + 1;
            while (
                end < bid.Length
                && bid[end].Price == bid[first].Price
                && awards[first].Reserve == 0
                && awards[end].Reserve == 0
            )
            {
                end++;
            }

            if (end == first + 1)
            {
                energy[first] = awards[first].Energy;
            }
            else
            {
                FillInOrder(bid[first..end], awards[first..end], energy[first..end]);
            }

            first = end;
        }

        return energy;
    }
}
