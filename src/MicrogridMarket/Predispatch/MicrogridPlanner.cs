using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// A microgrid's optimiser: the work behind <see cref="IPlanner"/>, day after day. It may take over from the plan of
/// earlier days.
/// </summary>
internal sealed class MicrogridPlanner(
    MarketSetup market,
    Participant microgrid,
    Plan? earlier = null,
    int fleetSize = 1
) : IDisposable
{
    // A shortfall of fewer MW than this is rounding.
    private const double NegligibleShortfall = 1e-7;

    private readonly MarketSetup setup = market.SeenByMicrogrid();
    private readonly DayPlanner dayPlanner = new(market.SeenByMicrogrid(), microgrid);
    private readonly Connection? connection = microgrid.ConnectionIn(market);
    private double[][] ownSupply = [];
    private int today = earlier?.Days.Length ?? 0;
    private DayPlan? latest;
    private PricingSubproblem? subproblem;

    /// <summary>The plan for the last day that it planned.</summary>
    public Plan Latest =>
        latest?.Plan
        ?? throw new InvalidOperationException($"Microgrid '{microgrid.Name}' has not planned day {today}.");

    /// <summary>The plan for all days so far.</summary>
    public Plan WholePlan => earlier?.Then(Latest) ?? Latest;

    public bool NeedsStudyOutlook => microgrid.CarriesEnergyOver && dayPlanner.StudyOutlook is null;

    public StudySurvey Survey()
    {
        var survey = StudySurvey.Of(setup, microgrid);
        ownSupply = NeedsStudyOutlook ? survey.Supply : [];
        return survey;
    }

    public void TakeStudyOutlook(StudyOutlook outlook) =>
        dayPlanner.StudyOutlook = outlook with { OwnSupply = ownSupply };

    public Proposal Propose(int day, Prices prices) => Subproblem(day).Propose(prices) with { Connection = connection };

    public Proposal Commit(int day, MarketOutlook outlook, Combination? combination)
    {
        return Subproblem(day).Commit(Problem(day, outlook), combination);
    }

    public Proposal Plan(int day, MarketOutlook outlook, Combination? combination)
    {
        TurnTo(day);
        var coordinated = subproblem?.CommitmentBehind(combination);
        Dispose();
        var rehearses = microgrid.Strategy.Rehearsing is not null;
        (latest, var window) = dayPlanner.Plan(
            day,
            earlier,
            outlook,
            rehearses ? problem => problem.Solve() : microgrid.Strategy.Plan,
            coordinated
        );
        var periods = latest.Energy.Count;
        latest = latest.With(latest.Plan with { Buses = outlook.First(periods).Buses });
        if (rehearses)
        {
            latest = latest.With(latest.Totals with { Outlook = outlook.First(periods) });
        }

        return ProposalOf(latest) with
        {
            Energy = [.. latest.Energy, .. window.Energy.Skip(periods)],
            Reserve = [.. latest.Reserve, .. window.Reserve.Skip(periods)],
            Shortfall = ShortfallOf(latest.Plan, setup.Timeline.Days[day], window.Energy.Count),
        };
    }

    public void Dispose()
    {
        subproblem?.Dispose();
        subproblem = null;
    }

    private static Proposal ProposalOf(DayPlan plan) =>
        new(plan.Plan.Energy, plan.Plan.Reserve, plan.Totals.OwnCost + plan.Totals.StoragePenalty)
        {
            ExpectedPrices = plan.ExpectedPrices,
        };

    private double[]? ShortfallOf(Plan plan, Horizon day, int periods)
    {
        var assumed = microgrid.NetInput([.. plan.Assets.Select(asset => asset.Input)], day);
        var forecast = microgrid.NetInput([.. microgrid.Assets.Select(asset => asset.Input?.Forecast(day) ?? [])], day);
        var shortfall = new double[periods];
        for (var t = 0; t < day.Count; t++)
        {
            shortfall[t] = Math.Max(0, forecast[t] - assumed[t]);
        }

        return shortfall.Max() > NegligibleShortfall ? shortfall : null;
    }

    private PricingSubproblem Subproblem(int day) =>
        subproblem ??= new PricingSubproblem(Problem(day, MarketOutlook.Alone(setup.WindowOf(day).Count)), fleetSize);

    private PlanningProblem Problem(int day, MarketOutlook outlook)
    {
        TurnTo(day);
        return dayPlanner.WindowProblem(day, earlier, outlook);
    }

    private void TurnTo(int day)
    {
        if (day != today)
        {
            earlier = WholePlan;
            latest = null;
            today = day;
        }
    }
}
