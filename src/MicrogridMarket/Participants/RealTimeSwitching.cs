using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>
/// A microgrid's commitment in real time: its schedule, its offers to leave it, and its orders for starts that need
/// notice.
/// </summary>
internal sealed class RealTimeSwitching
{
    private const int NoOrder = -1;

    // Shedding this many MW more than planned is rounding.
    private const double NegligibleShedding = 1e-6;

    private readonly MarketSetup setup;
    private readonly Participant microgrid;
    private readonly Plan plan;
    private readonly SwitchScreen screen;
    private readonly PortfolioState state;

    private readonly RunCommitments commitments;
    private readonly SwitchOffers offers;

    // The period for which a start is ordered, by run and then by switchable asset.
    private readonly int[] orderedStarts;

    // For how many periods in a row each run has seen a shortage.
    private readonly int[] scarcePeriods;

    // The highest autocorrelation of its own errors and of the wholesale price's.
    private readonly double autocorrelation;

    public RealTimeSwitching(
        MarketSetup setup,
        Participant microgrid,
        Plan plan,
        BiddingAgent agent,
        PortfolioState state,
        int runs
    )
    {
        this.setup = setup;
        this.microgrid = microgrid;
        this.plan = plan;
        this.state = state;
        screen = new SwitchScreen(setup, microgrid, plan, agent.Portfolio);
        DayAhead = new DayAheadSwitching(setup, microgrid, plan, agent, screen);
        commitments = new RunCommitments(agent.Portfolio.Switchable, state.Operators, runs, isRealTime: true);
        offers = new SwitchOffers(setup, microgrid, agent, screen, commitments, isRealTime: true)
        {
            UndoesDayAheadSwitch = UndoesDayAheadSwitch,
        };
        orderedStarts = [.. Enumerable.Repeat(NoOrder, runs * commitments.Count)];
        scarcePeriods = new int[runs];
        var series = microgrid.Assets.Select(asset => asset.Input?.Series).Append(setup.Grid?.RealTimePrice);
        autocorrelation = Math.Max(0, series.Max(each => each?.Error?.Autocorrelation) ?? 0);
    }

    public DayAheadSwitching DayAhead { get; }

    /// <inheritdoc cref="SwitchOffers.StandingBid"/>
    public AlternativeBid? StandingBid(int run) => offers.StandingBid(run);

    public void BeginPeriod() => offers.BeginPeriod();

    /// <summary>Commits a run's assets as scheduled, once the period's outages are known.</summary>
    public void Schedule(int run)
    {
        for (var k = 0; k < commitments.Count; k++)
        {
            var status = DayAhead.StatusOf(state.Period, run, k) ?? commitments.Rules[k].Planned[state.Period];
            if (commitments.Rules[k].Notice > 0 && commitments.StateOf(run, k).Status == Statuses.Off)
            {
                status =
                    WasOrdered(run, k, state.Period)
                    && (status == Statuses.On || orderedStarts[IndexOf(run, k)] == state.Period)
                        ? Statuses.On
                        : Statuses.Off;
            }

            commitments.Schedule(RunOf(run), k, status);
        }
    }

    public bool UndoesDayAheadSwitch(int run)
    {
        for (var k = 0; k < commitments.Count; k++)
        {
            if (
                DayAhead.HasSwitched(state.Period, run, k)
                && commitments.StatusOf(run, k) != DayAhead.StatusOf(state.Period, run, k)
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <param name="request">The operator's.</param>
    /// <param name="bidders">By run.</param>
    /// <param name="contracted">A run's day-ahead energy award, in MW.</param>
    public SwitchOffer[] Answer(SwitchRequest request, Bidder?[] bidders, Func<int, double> contracted)
    {
        offers.Accept(request.Taken, RunOf);
        foreach (var (j, run) in request.Runs.Index())
        {
            offers.Offer(RunOf(run), request.Provisional[j], contracted(run), bidders[run]);
        }

        return offers.Reply;
    }

    /// <summary>
    /// Orders any start that the final prices call for, and moves the run on.</summary>
    /// <param name="run">Within the batch.</param>
    /// <param name="result">Its award and its prices.</param>
    /// <param name="unserved">The MW of its load that were shed.</param>
    /// <param name="outputs">Takes the orders, for the checker.</param>
    public void EndPeriod(int run, in AuctionResult result, double unserved, Span<OutputPack> outputs)
    {
        commitments.EndPeriod(RunOf(run));
        var hasOrdered = false;
        var surprise = default(PriceSurprise?);
        for (var k = 0; k < commitments.Count; k++)
        {
            var rules = commitments.Rules[k];
            var start = state.Period + rules.Notice;
            if (rules.Notice == 0 || start >= setup.Timeline.Count)
            {
                continue;
            }

            // It orders one unit a period, since that one may be enough.
            surprise ??= SurpriseIn(run, result, unserved);
            if (
                !hasOrdered
                && MayOrder(run, k)
                && state.Operators[commitments.AssetOf(k)].GainFromOrder(state.Period, surprise.Value)
                    > setup.Market.Tick
            )
            {
                orderedStarts[IndexOf(run, k)] = start;
                hasOrdered = true;
            }

            Mask.Set(ref outputs[commitments.AssetOf(k)].AnnouncesStart, run, WasOrdered(run, k, start));
        }
    }

    /// <summary>
    /// Whether a unit may start in a period: by its plan, by an order, or by a day-ahead switch that left time.
    /// </summary>
    private bool WasOrdered(int run, int k, int period)
    {
        var rules = commitments.Rules[k];
        var isInTime = setup.Timeline.PeriodOfDay(period) >= rules.Notice;
        return rules.Planned[period] == Statuses.On
            || orderedStarts[IndexOf(run, k)] == period
            || (isInTime && DayAhead.StatusOf(period, run, k) == Statuses.On);
    }

    private bool MayOrder(int run, int k)
    {
        var (status, wait) = commitments.StateOf(run, k);
        var isOut = state.ConditionsOf(run, commitments.AssetOf(k)).IsOut;
        return status == Statuses.Off
            && wait < commitments.Rules[k].Notice
            && !isOut
            && orderedStarts[IndexOf(run, k)] <= state.Period;
    }

    /// <summary>
    /// A surprise lasts as its errors do, or as long as its own outage. A shortage that has lasted m periods also goes
    /// on with the probability m ÷ (m + 1), since its cause may lie with a neighbour.
    /// </summary>
    private PriceSurprise SurpriseIn(int run, in AuctionResult result, double unserved)
    {
        var t = state.Period;
        var persistence = autocorrelation;
        var isShort = screen.ShowsScarcity(t, result);
        var price = result.EnergyPrice.GetValueOrDefault();

        // Behind a full connection it may shed load at any market price.
        if (screen.IsAtImportLimit(RunOf(run), result) && unserved > plan.Unserved[t] + NegligibleShedding)
        {
            isShort = true;
            price = microgrid.SheddingCost(setup.Market, t);
        }

        foreach (var (a, asset) in microgrid.Assets.Index())
        {
            if (asset is Equipment { Outage: { } outage } && state.ConditionsOf(run, a).IsOut)
            {
                persistence = Math.Max(persistence, 1 - (setup.Timeline.Hours / outage.RepairHours));
            }
        }

        if (state.Islanding[run] is { Periods: > 0 } islanding)
        {
            var outage = islanding.IsCutOff ? microgrid.Outage! : setup.Grid!.Outage!;
            persistence = Math.Max(persistence, 1 - (setup.Timeline.Hours / outage.RepairHours));
        }

        scarcePeriods[run] = isShort ? scarcePeriods[run] + 1 : 0;
        persistence = Math.Max(persistence, scarcePeriods[run] / (scarcePeriods[run] + 1.0));
        var keepsToSchedule =
            microgrid.Bidding.KeepsToPlan
            || microgrid.Markets == Participation.DayAhead
            || screen.IsWithinEnvelope(t, result, isRealTime: true);
        return keepsToSchedule && !isShort
            ? default
            : new PriceSurprise(
                price - ExpectedPrice(t),
                result.ReservePrice - plan.ExpectedPrices.Reserve[t],
                persistence
            );
    }

    private double ExpectedPrice(int period) => plan.ExpectedPrices.Energy[period] + setup.RealTimeSpread(period);

    private PortfolioRun RunOf(int run) => new(run, state, run);

    private int IndexOf(int run, int k) => (run * commitments.Count) + k;
}
