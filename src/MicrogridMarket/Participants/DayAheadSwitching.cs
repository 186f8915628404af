using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Participants;

/// <summary>
/// A microgrid's switches in the day-ahead market, period after period. They amend each run's commitment for the day.
/// Awards are financial, so all else in these bids comes from the planned state.
/// </summary>
internal sealed class DayAheadSwitching(
    MarketSetup setup,
    Participant microgrid,
    Plan plan,
    BiddingAgent agent,
    SwitchScreen screen
)
{
    // The operator says how many runs have auctions of their own with its first request.
    private SwitchOffers? offers;
    private PortfolioState? planned;
    private Horizon? today;

    // By the day's period, run and switchable asset: the status before any offer is taken, and after.
    private int[] scheduled = [];
    private int[] amended = [];

    /// <summary>The bids that have replaced the first ones today, by period and run.</summary>
    public List<(int Period, int Run, Block[] Blocks)> StandingBids { get; } = [];

    /// <summary>How many runs have auctions of their own.</summary>
    public int Runs => offers?.Commitments.Runs ?? 1;

    public void BeginDay(Horizon day)
    {
        today = day;
        StandingBids.Clear();
        amended = [];
    }

    /// <summary>
    /// An asset's status in a period of today, after the day-ahead market. It is null if that has not changed it.
    /// </summary>
    public int? StatusOf(int period, int run, int k) =>
        amended.Length > 0 && period < today!.End ? amended[IndexOf(period, run % Runs, k)] : null;

    /// <summary>Whether the operator took an offer to switch an asset in a period of today.</summary>
    public bool HasSwitched(int period, int run, int k) =>
        amended.Length > 0 && amended[IndexOf(period, run % Runs, k)] != scheduled[IndexOf(period, run % Runs, k)];

    public SwitchOffer[] Answer(SwitchRequest request, Bidder?[] bidders)
    {
        var isNewPeriod = planned?.Period != request.Period;
        if (isNewPeriod)
        {
            TurnTo(request);
        }

        offers!.Accept(request.Taken, RunOf);
        var commitments = offers.Commitments;
        foreach (var (run, provisional) in request.Runs.Zip(request.Provisional))
        {
            commitments.Load(RunOf(run));
            var isOffPlan = false;
            for (var k = 0; k < commitments.Count; k++)
            {
                amended[IndexOf(request.Period, run, k)] = commitments.StatusOf(run, k);
                isOffPlan |= commitments.StatusOf(run, k) != commitments.Rules[k].Planned[request.Period];
            }

            if (offers.StandingBid(run) is { } bid)
            {
                StandingBids.Add((request.Period, run, bid.Blocks));
            }

            // A stochastic plan's bid curve sets its position, whatever its commitment.
            if (plan.Curves[request.Period] is not null)
            {
                continue;
            }

            if (isNewPeriod && isOffPlan)
            {
                offers.Require(RunOf(run), bidders[run]);
            }
            else
            {
                offers.Offer(RunOf(run), provisional, contracted: 0, bidders[run]);
            }
        }

        return offers.Reply;
    }

    private void TurnTo(SwitchRequest request)
    {
        var last = planned;
        planned = agent.Portfolio.PlannedState(request.Period);
        offers ??= new SwitchOffers(
            setup,
            microgrid,
            agent,
            screen,
            new RunCommitments(agent.Portfolio.Switchable, planned.Operators, request.RunCount, isRealTime: false),
            isRealTime: false
        );
        offers.BeginPeriod();

        var commitments = offers.Commitments;
        if (amended.Length == 0)
        {
            amended = new int[today!.Count * Runs * commitments.Count];
            scheduled = new int[amended.Length];
        }

        for (var run = 0; run < Runs; run++)
        {
            if (last is not null)
            {
                commitments.EndPeriod(new PortfolioRun(run, last, Index: 0));
            }

            for (var k = 0; k < commitments.Count; k++)
            {
                commitments.Schedule(RunOf(run), k, commitments.Rules[k].Planned[request.Period]);
                scheduled[IndexOf(request.Period, run, k)] = commitments.StatusOf(run, k);
            }
        }
    }

    private PortfolioRun RunOf(int run) => new(run, planned!, Index: 0);

    private int IndexOf(int period, int run, int k) =>
        ((((period - today!.First) * Runs) + run) * offers!.Commitments.Count) + k;
}
