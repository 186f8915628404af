using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>
/// A microgrid's offers to switch in one market, for a batch of runs, and the bids that the operator has taken.
/// </summary>
/// <param name="setup">The market.</param>
/// <param name="microgrid">Whose they are.</param>
/// <param name="agent">Writes the bids.</param>
/// <param name="screen">Picks the switches that are worth a bid.</param>
/// <param name="commitments">The runs' commitment in this market.</param>
/// <param name="isRealTime">False in the day-ahead market.</param>
internal sealed class SwitchOffers(
    MarketSetup setup,
    Participant microgrid,
    BiddingAgent agent,
    SwitchScreen screen,
    RunCommitments commitments,
    bool isRealTime
)
{
    private const double PowerTolerance = 1e-6;

    private readonly double hours = setup.Timeline.Hours;

    // These two are by pack of runs. The costs are those of the first bids, where they are known.
    private readonly PackOffers[] packs = new PackOffers[Pack.CountFor(commitments.Runs)];
    private readonly Pack[] firstCosts = new Pack[Pack.CountFor(commitments.Runs)];
    private readonly KnownLosses losses = new(
        Pack.CountFor(commitments.Runs),
        commitments.Count * commitments.OtherStatuses
    );

    // By run that has switched, the one of the agent's alternatives that replaces its first bid of the period.
    private readonly int[] standing = new int[commitments.Runs];

    // From the last request, each run's result so far.
    private ReadOnlyMemory<AuctionResult> provisional;

    // The offers of the last reply, with the switch behind each. A required bid has none.
    private readonly List<SwitchOffer> reply = [];
    private readonly List<(int Bid, AssetSwitch? Switch)> behindReply = [];

    public RunCommitments Commitments => commitments;

    /// <summary>
    /// Where a pack's commitment, as it stands in <see cref="Commitments"/>, undoes a day-ahead switch.
    /// </summary>
    public Func<int, Mask> UndoesDayAheadSwitch { get; init; } = _ => default;

    public SwitchReply Reply => field ??= new SwitchReply(reply);

    /// <summary>One offer of the last reply.</summary>
    public SwitchOffer Offered(int place) => reply[place];

    /// <summary>The one of the agent's alternatives that has replaced a run's first bid, if any.</summary>
    public int? StandingBid(int run) => packs[run / Pack.Width].HasSwitched[run] ? standing[run] : null;

    /// <summary>The runs of a pack that have such a bid.</summary>
    public Mask SwitchedIn(int pack) => packs[pack].HasSwitched.Mask;

    /// <summary>The runs of a pack in which the last request wants offers.</summary>
    public Mask AskedIn(int pack) => packs[pack].IsAsked.Mask;

    public void BeginPeriod()
    {
        Array.Clear(packs);
        losses.BeginPeriod();
        agent.Alternatives.Clear();
    }

    /// <summary>
    /// Makes the switches that the operator has taken from the last reply, and starts the reply to a request.
    /// </summary>
    public void Take(SwitchRequest request, PortfolioState state)
    {
        provisional = request.Provisional;
        foreach (ref var pack in packs.AsSpan())
        {
            pack.IsAsked = default;
        }

        foreach (var run in request.WithNewPrices)
        {
            packs[run / Pack.Width].IsAsked.Add(run);
        }

        foreach (var place in request.Taken)
        {
            var run = reply[place].Run;
            packs[run / Pack.Width].IsAsked.Add(run);
            packs[run / Pack.Width].HasSwitched.Add(run);
            standing[run] = behindReply[place].Bid;
            if (behindReply[place].Switch is var (k, status, _))
            {
                var at = new PortfolioPack(run / Pack.Width, state, isShared: !isRealTime);
                commitments.Set(at, k, Pack.Where(Mask.Only(run), status, commitments.StatusOf(at.Index, k)));
                losses.Forget(run, first: k * commitments.OtherStatuses, commitments.OtherStatuses);
            }
        }

        losses.ForgetRefusals();
        foreach (var place in request.Refused)
        {
            losses.NoteRefusal(reply[place].Run, behindReply[place].Switch!.Value.Number);
        }

        reply.Clear();
        behindReply.Clear();
    }

    /// <summary>
    /// Notes the cost of the bids that the agent has just written, as those of some runs' first bids.
    /// </summary>
    public void NoteFirstBids(in PortfolioPack at, Mask lanes)
    {
        firstCosts[at.Index] = Pack.Where(lanes, CostOfWritten(at, lanes), firstCosts[at.Index]);
        packs[at.Index].KnowsFirstCost = packs[at.Index].KnowsFirstCost.Mask | lanes;
    }

    /// <summary>
    /// Replies with the bids for some runs' commitment, which is not the planned one that their first bids had.
    /// </summary>
    public void Require(in PortfolioPack at, Mask lanes)
    {
        agent.WriteAlternatives(at, lanes, isRealTime, contracted: 0);
        NoteFirstBids(at, lanes);
        var bid = agent.KeepAlternatives();
        foreach (var lane in lanes)
        {
            var blocks = agent.Alternatives.BlocksOf(bid);
            reply.Add(new SwitchOffer(at.First + lane, blocks, FixedCost: 0) { IsRequired = true });
            behindReply.Add((bid++, null));
        }
    }

    /// <summary>Adds some runs' offers to the reply: one bid for each switch of one asset.</summary>
    public void Offer(in PortfolioPack at, Mask lanes, in Pack contracted)
    {
        var result = new ResultPack(provisional.Span[at.First..]);
        FetchNext(at);

        // A microgrid that keeps to its plan, its award or its promise switches only to give more when it has to.
        var keepsToAward = isRealTime && microgrid.Markets == Participation.DayAhead;
        var keepsPromise = screen.IsWithinEnvelope(at.Period, result, isRealTime);
        var isLastResort = keepsPromise | (keepsToAward || microgrid.Bidding.KeepsToPlan);
        if (isLastResort.Any)
        {
            var isShort = keepsToAward
                ? result.Energy < contracted - PowerTolerance
                : screen.ShowsScarcity(at.Period, result);
            lanes &= !isLastResort | isShort | screen.IsAtImportLimit(at, result);
        }

        lanes &= !screen.IsAsPlanned(at, commitments, result);
        if (!lanes.Any)
        {
            return;
        }

        losses.Open(at.Index);
        agent.ShiftValues(at, lanes);
        screen.FindBusPrices(at, result, contracted, isRealTime, out var forMore, out var forLess);
        forMore = Pack.Where(isLastResort, setup.Market.PriceCap, forMore);
        for (var k = 0; k < commitments.Count; k++)
        {
            var free = lanes & MaySwitch(at, k);
            var current = commitments.StatusOf(at.Index, k);
            var choices = commitments.Rules[k].Choices;
            for (var j = 0; j < choices.Length - 1 && free.Any; j++)
            {
                // Each run takes its other statuses in rising order.
                var status = Pack.Where(current > choices[j], choices[j], choices[j + 1]);
                var givesMore = status > current;
                var price = Pack.Where(givesMore, forMore, forLess);
                var number = (k * commitments.OtherStatuses) + j;
                var candidates = free & (givesMore | !isLastResort);
                candidates &= !losses.RulesOut(at.Index, number, price, result.ReservePrice);
                var gainers = candidates.Any
                    ? Screen(at, candidates, k, number, status, price, result.ReservePrice)
                    : default;
                if (gainers.Any)
                {
                    AddOffers(at, gainers, k, number, status, contracted);
                }
            }
        }
    }

    /// <inheritdoc cref="ProcessorCache"/>
    private void FetchNext(in PortfolioPack at)
    {
        var results = provisional.Span[at.First..];
        ProcessorCache.FetchNext(results[..Math.Min(Pack.Width, results.Length)]);
        ProcessorCache.FetchNext(at.State.ConditionsOf(at.Runs));
        ProcessorCache.FetchNext(in firstCosts[at.Index]);
        commitments.FetchNext(at.Index);
    }

    private Mask MaySwitch(in PortfolioPack at, int k)
    {
        // In real time, a start that needs notice can be neither made nor called off. Day-ahead, the day must leave
        // the time for it.
        ref readonly var state = ref commitments.StateOf(at.Index, k);
        var notice = commitments.Rules[k].Notice;
        var hasTime = notice == 0 || (!isRealTime && setup.Timeline.PeriodOfDay(at.Period) >= notice);
        var isHeld = (state.Wait > 0) | at.ConditionsOf(commitments.AssetOf(k)).IsOut;
        return !isHeld & (state.Was(Statuses.On) | hasTime);
    }

    /// <summary>Those of some runs in which an asset could gain by a switch, at a price on its bus.</summary>
    private Mask Screen(
        in PortfolioPack at,
        Mask lanes,
        int k,
        int number,
        in Pack status,
        in Pack price,
        in Pack reservePrice
    )
    {
        var isOnPlan = commitments.IsAsPlanned(at, k) & at.State.IsAsPlanned(at.Runs, commitments.AssetOf(k));
        lanes &= !(isOnPlan & losses.LosesOnPlan(number, price, reservePrice));
        if (!lanes.Any)
        {
            return default;
        }

        var current = commitments.StatusOf(at.Index, k);
        var without = screen.Profit(at, lanes, commitments, k, price, reservePrice, isRealTime);
        commitments.Set(at, k, Pack.Where(lanes, status, current));
        var with = screen.Profit(at, lanes, commitments, k, price, reservePrice, isRealTime);
        commitments.Set(at, k, current);
        losses.Note(at.Index, number, new SwitchGain(with, without, price, reservePrice), lanes, isOnPlan);
        var isUnknown = !with.Profit.IsEqualTo(with.Profit);
        return lanes & ((with.Profit > without.Profit) | isUnknown);
    }

    /// <summary>Adds the offer of one switch to the reply, for each of some runs.</summary>
    private void AddOffers(in PortfolioPack at, Mask gainers, int k, int number, in Pack status, in Pack contracted)
    {
        var current = commitments.StatusOf(at.Index, k);
        var unknown = gainers & !packs[at.Index].KnowsFirstCost.Mask;
        if (unknown.Any)
        {
            agent.WriteAlternatives(at, unknown, isRealTime, contracted);
            NoteFirstBids(at, unknown);
        }

        commitments.Set(at, k, Pack.Where(gainers, status, current));
        agent.WriteAlternatives(at, gainers, isRealTime, contracted);
        var fixedCost = CostOfWritten(at, gainers) - firstCosts[at.Index];
        var undoes = UndoesDayAheadSwitch(at.Index);
        commitments.Set(at, k, current);
        var bid = agent.KeepAlternatives();
        foreach (var lane in gainers)
        {
            var blocks = agent.Alternatives.BlocksOf(bid);
            reply.Add(
                new SwitchOffer(at.First + lane, blocks, fixedCost[lane]) { UndoesDayAheadSwitch = undoes[lane] }
            );
            behindReply.Add((bid++, new AssetSwitch(k, (int)status[lane], number)));
        }
    }

    /// <summary>
    /// Eq. (C3): the cost of the bids that the agent has just written, with their effect on later periods.
    /// </summary>
    private Pack CostOfWritten(in PortfolioPack at, Mask lanes)
    {
        Pack laterValue = 0;
        for (var k = 0; k < commitments.Count; k++)
        {
            laterValue += commitments.ValueAfter(at, lanes, k);
        }

        return agent.CostWithNoAward(at) - (laterValue / hours);
    }

    /// <summary>What it knows of a pack of runs in the current period.</summary>
    private struct PackOffers
    {
        public StoredMask IsAsked;
        public StoredMask HasSwitched;
        public StoredMask KnowsFirstCost;
    }

    /// <param name="K">The asset's place among the switchable ones.</param>
    /// <param name="Status">The one that it switches to.</param>
    /// <param name="Number">See <see cref="KnownLosses"/>.</param>
    private readonly record struct AssetSwitch(int K, int Status, int Number);
}
