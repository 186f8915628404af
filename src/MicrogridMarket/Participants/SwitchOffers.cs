using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;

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

    // By run: the cost of its first bid of the period, once that is known, and the bid that replaces it.
    private readonly double?[] firstCosts = new double?[commitments.Runs];
    private readonly AlternativeBid?[] standing = new AlternativeBid?[commitments.Runs];

    // The offers of the last reply, with the switch behind each. A required bid has none.
    private readonly List<(SwitchOffer Offer, AlternativeBid Bid, (int K, int Status)? Switch)> reply = [];

    public RunCommitments Commitments => commitments;

    /// <summary>
    /// Whether a run's commitment, as it stands in <see cref="Commitments"/>, undoes a day-ahead switch.
    /// </summary>
    public Func<int, bool> UndoesDayAheadSwitch { get; init; } = _ => false;

    public SwitchOffer[] Reply => [.. reply.Select(each => each.Offer)];

    /// <summary>The bid that has replaced a run's first bid of the period, if any.</summary>
    public AlternativeBid? StandingBid(int run) => standing[run];

    public void BeginPeriod()
    {
        Array.Clear(firstCosts);
        Array.Clear(standing);
    }

    /// <summary>Makes the switches that the operator has taken from the last reply, and starts a new reply.</summary>
    public void Accept(int[] taken, Func<int, PortfolioRun> runOf)
    {
        foreach (var (offer, bid, change) in taken.Select(place => reply[place]))
        {
            standing[offer.Run] = bid;
            if (change is var (k, status))
            {
                commitments.Set(runOf(offer.Run), k, status);
            }
        }

        reply.Clear();
    }

    /// <summary>
    /// Replies with the bid for a run's commitment, which is not the planned one that its first bid had.
    /// </summary>
    public void Require(PortfolioRun at, Bidder? bidder)
    {
        var bid = Write(at, contracted: 0, bidder);
        firstCosts[at.Run] = bid.CostWithNoAward;
        reply.Add((new SwitchOffer(at.Run, bid.Blocks, FixedCost: 0) { IsRequired = true }, bid, null));
    }

    /// <summary>Adds a run's offers to the reply: one bid for each switch of one asset.</summary>
    public void Offer(PortfolioRun at, in AuctionResult provisional, double contracted, Bidder? bidder)
    {
        // A microgrid that keeps to its plan, its award or its promise switches only to give more when it has to.
        var keepsToAward = isRealTime && microgrid.Markets == Participation.DayAhead;
        var keepsPromise = screen.IsWithinEnvelope(at.State.Period, provisional, isRealTime);
        var isLastResort = keepsToAward || keepsPromise || microgrid.Bidding.KeepsToPlan;
        var hasTo =
            screen.IsAtImportLimit(at, provisional)
            || (
                keepsToAward
                    ? provisional.Award.Energy < contracted - PowerTolerance
                    : screen.ShowsScarcity(at.State.Period, provisional)
            );
        if ((isLastResort && !hasTo) || screen.IsAsPlanned(at, commitments, provisional))
        {
            return;
        }

        // Day-ahead, all runs share one state, which still has the shifts of the last bid that was written.
        at.State.ValueShifts[at.Index] = bidder?.ValueShifts;
        var (forMore, forLess) = screen.BusPrices(at, provisional, contracted, isRealTime);
        for (var k = 0; k < commitments.Count; k++)
        {
            var current = commitments.StatusOf(at.Run, k);
            foreach (var status in commitments.Rules[k].Choices)
            {
                if (status == current || (isLastResort && status < current) || !MaySwitch(at, k))
                {
                    continue;
                }

                var price =
                    isLastResort ? setup.Market.PriceCap
                    : status > current ? forMore
                    : forLess;
                var prices = (price, provisional.ReservePrice);
                var without = screen.Profit(at, commitments, k, prices, isRealTime);
                commitments.Set(at, k, status);
                var with = screen.Profit(at, commitments, k, prices, isRealTime);
                commitments.Set(at, k, current);
                if (with is null || with > without)
                {
                    Add(at, k, status, contracted, bidder);
                }
            }
        }
    }

    private bool MaySwitch(PortfolioRun at, int k)
    {
        var state = commitments.StateOf(at.Run, k);
        if (state.Wait > 0 || at.State.IsOut(at.Index, commitments.AssetOf(k)))
        {
            return false;
        }

        // In real time, a start that needs notice can be neither made nor called off. Day-ahead, the day must leave
        // the time for it.
        var notice = commitments.Rules[k].Notice;
        return notice == 0
            || state.Status == Statuses.On
            || (!isRealTime && setup.Timeline.PeriodOfDay(at.State.Period) >= notice);
    }

    private void Add(PortfolioRun at, int k, int status, double contracted, Bidder? bidder)
    {
        var firstCost = firstCosts[at.Run] ??= Write(at, contracted, bidder).CostWithNoAward;
        var current = commitments.StatusOf(at.Run, k);
        commitments.Set(at, k, status);
        var bid = Write(at, contracted, bidder);
        var offer = new SwitchOffer(at.Run, bid.Blocks, bid.CostWithNoAward - firstCost)
        {
            UndoesDayAheadSwitch = UndoesDayAheadSwitch(at.Run),
        };
        commitments.Set(at, k, current);
        reply.Add((offer, bid, (k, status)));
    }

    /// <summary>Eq. (C3): the bid for the run's commitment, whose cost includes the effect on later periods.</summary>
    private AlternativeBid Write(PortfolioRun at, double contracted, Bidder? bidder)
    {
        var laterValue = 0.0;
        for (var k = 0; k < commitments.Count; k++)
        {
            laterValue += commitments.ValueAfter(at, k);
        }

        var bid = agent.BidAlternative(at.State, at.Index, isRealTime, contracted, bidder);
        return bid with { CostWithNoAward = bid.CostWithNoAward - (laterValue / setup.Timeline.Hours) };
    }
}
