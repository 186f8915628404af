using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>A microgrid's commitment in real time: its schedule, and its offers to leave it.</summary>
internal sealed class RealTimeSwitching
{
    private readonly PortfolioState state;
    private readonly RunCommitments commitments;
    private readonly SwitchOffers offers;

    // It is null unless a start of some asset needs notice.
    private readonly StartOrders? orders;

    // Whether the day-ahead market took a switch for the current period, in any run.
    private bool followsDayAheadSwitch;

    public RealTimeSwitching(
        MarketSetup setup,
        Participant microgrid,
        Plan plan,
        BiddingAgent agent,
        PortfolioState state,
        int runs
    )
    {
        this.state = state;
        var screen = new SwitchScreen(setup, microgrid, plan, agent.Portfolio);
        DayAhead = new DayAheadSwitching(setup, microgrid, plan, agent, screen);
        commitments = new RunCommitments(agent.Portfolio.Switchable, state.Operators, runs, isRealTime: true);
        offers = new SwitchOffers(setup, microgrid, agent, screen, commitments, isRealTime: true)
        {
            UndoesDayAheadSwitch = UndoesDayAheadSwitch,
        };
        orders = Array.Exists(commitments.Rules, rules => rules.Notice > 0)
            ? new StartOrders(setup, microgrid, plan, screen, commitments, DayAhead)
            : null;
    }

    public DayAheadSwitching DayAhead { get; }

    /// <inheritdoc cref="SwitchOffers.StandingBid"/>
    public int? StandingBid(int run) => offers.StandingBid(run);

    /// <inheritdoc cref="SwitchOffers.SwitchedIn"/>
    public Mask SwitchedIn(int pack) => offers.SwitchedIn(pack);

    public void BeginPeriod()
    {
        offers.BeginPeriod();
        followsDayAheadSwitch = DayAhead.HasAnySwitchIn(state.Period);
    }

    /// <summary>Commits the assets of a pack of runs as scheduled, once the period's outages are known.</summary>
    public void Schedule(in PortfolioPack at)
    {
        for (var k = 0; k < commitments.Count; k++)
        {
            var status = DayAhead.Covers(at.Period)
                ? DayAhead.StatusOf(at.Period, at.Index, k)
                : commitments.Rules[k].Planned[at.Period];
            commitments.Schedule(at, k, commitments.Rules[k].Notice > 0 ? orders!.AsOrdered(at, k, status) : status);
        }
    }

    /// <summary>Takes note of the first bids that the agent has just written for a pack.</summary>
    public void NoteFirstBids(in PortfolioPack at) => offers.NoteFirstBids(at, at.Runs.Lanes);

    public Mask UndoesDayAheadSwitch(int pack)
    {
        var undoes = default(Mask);
        for (var k = 0; k < commitments.Count && followsDayAheadSwitch; k++)
        {
            var isAsAgreed = commitments.StatusOf(pack, k).IsEqualTo(DayAhead.StatusOf(state.Period, pack, k));
            undoes |= DayAhead.HasSwitched(state.Period, pack, k) & !isAsAgreed;
        }

        return undoes & commitments.LanesOf(pack);
    }

    /// <param name="request">The operator's.</param>
    /// <param name="contracted">By pack of runs, the day-ahead energy awards in MW.</param>
    public SwitchReply Answer(SwitchRequest request, Pack[] contracted)
    {
        offers.Take(request, state);
        for (var pack = 0; pack < contracted.Length; pack++)
        {
            if (offers.AskedIn(pack).Any)
            {
                offers.Offer(new PortfolioPack(pack, state), offers.AskedIn(pack), contracted[pack]);
            }
        }

        return offers.Reply;
    }

    /// <summary>Moves a pack of runs on, and orders any start that the final prices call for.</summary>
    /// <param name="at">The pack.</param>
    /// <param name="results">For each run of the batch, its award and its prices.</param>
    /// <param name="unserved">The MW of its load that were shed.</param>
    /// <param name="outputs">Takes the orders, for the checker.</param>
    public void EndPeriod(in PortfolioPack at, AuctionResult[] results, in Pack unserved, Span<OutputPack> outputs)
    {
        commitments.EndPeriod(at);
        orders?.Place(at, results, unserved, outputs);
    }
}
