using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>A microgrid's orders for starts that need notice, in a batch of runs.</summary>
internal sealed class StartOrders(
    MarketSetup setup,
    Participant microgrid,
    Plan plan,
    SwitchScreen screen,
    RunCommitments commitments,
    DayAheadSwitching dayAhead
)
{
    private const int NoOrder = -1;

    // Shedding this many MW more than planned is rounding.
    private const double NegligibleShedding = 1e-6;

    // The period for which a start is ordered, by run and then by switchable asset.
    private readonly int[] orderedStarts = [.. Enumerable.Repeat(NoOrder, commitments.Runs * commitments.Count)];

    // For how many periods in a row each run has seen a shortage.
    private readonly int[] scarcePeriods = new int[commitments.Runs];

    // The highest autocorrelation of its own errors and of the wholesale price's.
    private readonly double autocorrelation = Math.Max(
        0,
        microgrid
            .Assets.Select(asset => asset.Input?.Series)
            .Append(setup.Grid?.RealTimePrice)
            .Max(series => series?.Error?.Autocorrelation)
            ?? 0
    );

    /// <summary>A scheduled status, where a unit that is off starts just if that was ordered.</summary>
    public Pack AsOrdered(in PortfolioPack at, int k, Pack status)
    {
        foreach (var lane in at.Runs.Lanes & commitments.StateOf(at.Index, k).Was(Statuses.Off))
        {
            var run = at.First + lane;
            var isWanted = status[lane] == Statuses.On || orderedStarts[IndexOf(run, k)] == at.Period;
            Pack.Lane(ref status, lane) = isWanted && WasOrdered(run, k, at.Period) ? Statuses.On : Statuses.Off;
        }

        return status;
    }

    /// <inheritdoc cref="RealTimeSwitching.EndPeriod"/>
    public void Place(in PortfolioPack at, AuctionResult[] results, in Pack unserved, Span<OutputPack> outputs)
    {
        var result = new ResultPack(results.AsSpan(at.First));
        for (var lane = 0; lane < at.Runs.Count; lane++)
        {
            PlaceInRun(at, lane, result, unserved, outputs);
        }
    }

    private void PlaceInRun(
        in PortfolioPack at,
        int lane,
        in ResultPack result,
        in Pack unserved,
        Span<OutputPack> outputs
    )
    {
        var run = at.First + lane;
        var hasOrdered = false;
        var surprise = default(PriceSurprise?);
        for (var k = 0; k < commitments.Count; k++)
        {
            var rules = commitments.Rules[k];
            var start = at.Period + rules.Notice;
            if (rules.Notice == 0 || start >= setup.Timeline.Count)
            {
                continue;
            }

            // It orders one unit a period, since that one may be enough.
            surprise ??= SurpriseIn(at, lane, result, unserved);
            if (
                !hasOrdered
                && MayOrder(at, lane, k)
                && at.State.Operators[commitments.AssetOf(k)].GainFromOrder(at.Period, surprise.Value)
                    > setup.Market.Tick
            )
            {
                orderedStarts[IndexOf(run, k)] = start;
                hasOrdered = true;
            }

            Mask.Set(ref outputs[commitments.AssetOf(k)].AnnouncesStart, lane, WasOrdered(run, k, start));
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
            || (isInTime && dayAhead.StatusInRun(period, run, k) == Statuses.On);
    }

    private bool MayOrder(in PortfolioPack at, int lane, int k)
    {
        var (status, wait) = commitments.StateOf(at.Index, k).Get(lane);
        return status == Statuses.Off
            && wait < commitments.Rules[k].Notice
            && !at.ConditionsOf(commitments.AssetOf(k)).IsOut[lane]
            && orderedStarts[IndexOf(at.First + lane, k)] <= at.Period;
    }

    /// <summary>
    /// A surprise lasts as its errors do, or as long as its own outage. A shortage that has lasted m periods also goes
    /// on with the probability m ÷ (m + 1), since its cause may lie with a neighbour.
    /// </summary>
    private PriceSurprise SurpriseIn(in PortfolioPack at, int lane, in ResultPack result, in Pack unserved)
    {
        var t = at.Period;
        var run = at.First + lane;
        var isShort = screen.ShowsScarcity(t, result)[lane];
        var price = result.EnergyPrice[lane];

        // Behind a full connection it may shed load at any market price.
        if (screen.IsAtImportLimit(at, result)[lane] && unserved[lane] > plan.Unserved[t] + NegligibleShedding)
        {
            isShort = true;
            price = microgrid.SheddingCost(setup.Market, t);
        }

        scarcePeriods[run] = isShort ? scarcePeriods[run] + 1 : 0;
        var persistence = Math.Max(PersistenceOfCauses(at, lane), scarcePeriods[run] / (scarcePeriods[run] + 1.0));
        var keepsToSchedule =
            microgrid.Bidding.KeepsToPlan
            || microgrid.Markets == Participation.DayAhead
            || screen.IsWithinEnvelope(t, result, isRealTime: true)[lane];
        var expectedPrice = plan.ExpectedPrices.Energy[t] + setup.RealTimeSpread(t);
        return keepsToSchedule && !isShort
            ? default
            : new PriceSurprise(
                price - expectedPrice,
                result.ReservePrice[lane] - plan.ExpectedPrices.Reserve[t],
                persistence
            );
    }

    private double PersistenceOfCauses(in PortfolioPack at, int lane)
    {
        var persistence = autocorrelation;
        foreach (var (a, asset) in microgrid.Assets.Index())
        {
            if (asset is Equipment { Outage: { } outage } && at.ConditionsOf(a).IsOut[lane])
            {
                persistence = Math.Max(persistence, 1 - (setup.Timeline.Hours / outage.RepairHours));
            }
        }

        if (at.Runs.IslandingOf(lane) is { Periods: > 0 } islanding)
        {
            var outage = islanding.IsCutOff ? microgrid.Outage! : setup.Grid!.Outage!;
            persistence = Math.Max(persistence, 1 - (setup.Timeline.Hours / outage.RepairHours));
        }

        return persistence;
    }

    private int IndexOf(int run, int k) => (run * commitments.Count) + k;
}
