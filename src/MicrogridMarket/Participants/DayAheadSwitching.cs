using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;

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
    private int packs;
    private readonly int assets = agent.Portfolio.Switchable.Length;

    // By the day's period, pack of runs and switchable asset: the status before any offer is taken, and after.
    private Pack[] scheduled = [];
    private Pack[] amended = [];

    /// <summary>The bids that have replaced others today, in order. A run's last one in a period stands.</summary>
    public List<(int Period, int Run, Block[] Blocks)> StandingBids { get; } = [];

    /// <summary>How many runs have auctions of their own.</summary>
    public int Runs { get; private set; } = 1;

    public void BeginDay(Horizon day)
    {
        today = day;
        StandingBids.Clear();
        amended = [];
    }

    /// <summary>Whether the day-ahead market has dealt with the commitment in a period.</summary>
    public bool Covers(int period) => amended.Length > 0 && period < today!.End;

    /// <summary>Whether the operator took any offer for a period of today.</summary>
    public bool HasAnySwitchIn(int period) => StandingBids.Exists(bid => bid.Period == period);

    /// <summary>An asset's status after the day-ahead market, in a period that it <see cref="Covers"/>.</summary>
    public Pack StatusOf(int period, int pack, int k) => Read(amended, period, pack, k);

    /// <summary>The same in one run. It is null for another period.</summary>
    public int? StatusInRun(int period, int run, int k) =>
        Covers(period) ? (int)StatusOf(period, run / Pack.Width, k)[run] : null;

    /// <summary>
    /// Whether the operator took an offer to switch an asset, in a period that it <see cref="Covers"/>.
    /// </summary>
    public Mask HasSwitched(int period, int pack, int k) =>
        !Read(amended, period, pack, k).IsEqualTo(Read(scheduled, period, pack, k));

    public SwitchReply Answer(SwitchRequest request)
    {
        var isNewPeriod = planned?.Period != request.Period;
        if (isNewPeriod)
        {
            TurnTo(request);
        }

        foreach (var offer in request.Taken.Select(offers!.Offered))
        {
            StandingBids.Add((request.Period, offer.Run, [.. offer.Blocks]));
        }

        offers.Take(request, planned!);
        for (var pack = 0; pack < packs; pack++)
        {
            if (offers.AskedIn(pack).Any)
            {
                Answer(new PortfolioPack(pack, planned!, isShared: true), isNewPeriod);
            }
        }

        return offers.Reply;
    }

    private void Answer(in PortfolioPack at, bool isNewPeriod)
    {
        var commitments = offers!.Commitments;
        commitments.Load(at);
        var isOffPlan = default(Mask);
        for (var k = 0; k < commitments.Count; k++)
        {
            amended[IndexOf(at.Period, at.Index, k)] = commitments.StatusOf(at.Index, k);
            isOffPlan |= !commitments.StatusOf(at.Index, k).IsEqualTo(commitments.Rules[k].Planned[at.Period]);
        }

        // A stochastic plan's bid curve sets its position, whatever its commitment.
        if (plan.Curves[at.Period] is not null)
        {
            return;
        }

        var asked = offers.AskedIn(at.Index);
        var required = asked & isOffPlan & isNewPeriod;
        if (required.Any)
        {
            offers.Require(at, required);
        }

        offers.Offer(at, asked & !required, contracted: 0);
    }

    private void TurnTo(SwitchRequest request)
    {
        Runs = request.Provisional.Length;
        packs = Pack.CountFor(Runs);
        var last = planned;
        planned = agent.Portfolio.PlannedState(request.Period, Runs);
        offers ??= new SwitchOffers(
            setup,
            microgrid,
            agent,
            screen,
            new RunCommitments(agent.Portfolio.Switchable, planned.Operators, Runs, isRealTime: false),
            isRealTime: false
        );
        offers.BeginPeriod();
        var commitments = offers.Commitments;
        if (amended.Length == 0)
        {
            amended = new Pack[today!.Count * packs * commitments.Count];
            scheduled = new Pack[amended.Length];
        }

        for (var pack = 0; pack < packs; pack++)
        {
            if (last is not null)
            {
                commitments.EndPeriod(new PortfolioPack(pack, last, isShared: true));
            }

            var at = new PortfolioPack(pack, planned, isShared: true);
            for (var k = 0; k < commitments.Count; k++)
            {
                commitments.Schedule(at, k, commitments.Rules[k].Planned[request.Period]);
                scheduled[IndexOf(request.Period, pack, k)] = commitments.StatusOf(pack, k);
            }
        }
    }

    /// <summary>A single day-ahead auction stands for all runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pack Read(Pack[] statuses, int period, int pack, int k) =>
        Runs == 1 ? statuses[IndexOf(period, pack: 0, k)].First : statuses[IndexOf(period, pack, k)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(int period, int pack, int k) => ((((period - today!.First) * packs) + pack) * assets) + k;
}
