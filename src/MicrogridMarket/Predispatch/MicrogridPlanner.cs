using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Predispatch;

/// <summary>A microgrid's optimiser: the work behind <see cref="IPlanner"/>, day after day. It may take over from the plan of earlier days.</summary>
internal sealed class MicrogridPlanner(MarketSetup setup, Participant microgrid, Plan? earlier = null, int fleet = 1) : IDisposable
{
    // In a larger fleet, a live solver for each microgrid would take too much memory.
    private const int MostLiveSolvers = 1500;

    private int today = earlier?.Days.Length ?? 0;
    private DayPlan? latest;
    private PricingSubproblem? relaxed;

    /// <summary>The plan for the last day that it planned.</summary>
    public Plan Latest => latest?.Plan ?? throw new InvalidOperationException($"Microgrid '{microgrid.Name}' has not planned day {today}.");

    /// <summary>The plan for all days so far.</summary>
    public Plan WholePlan => earlier?.Then(Latest) ?? Latest;

    public Proposal Propose(int day, Prices prices) => Relaxed(day).Propose(prices);

    public Proposal Commit(int day, MarketOutlook outlook)
    {
        var plan = Problem(day, outlook).Solve();
        Relaxed(day).Hold(plan.Commitment);
        return PositionOf(plan);
    }

    public Proposal Plan(int day, MarketOutlook outlook)
    {
        var problem = Problem(day, outlook);
        Dispose();
        latest = microgrid.Strategy.Plan(problem);
        return PositionOf(latest);
    }

    public void Dispose()
    {
        relaxed?.Dispose();
        relaxed = null;
    }

    private static Proposal PositionOf(DayPlan plan) =>
        new(plan.Plan.Energy, plan.Plan.Reserve, plan.Totals.OwnCost) { ExpectedPrices = plan.ExpectedPrices };

    private PricingSubproblem Relaxed(int day) => relaxed ??= new PricingSubproblem(Problem(day, MarketOutlook.Alone(setup.Timeline.Days[day].Count)), keepsSolver: fleet <= MostLiveSolvers);

    private PlanningProblem Problem(int day, MarketOutlook outlook)
    {
        if (day != today)
        {
            (earlier, latest, today) = (WholePlan, null, day);
        }

        return new PlanningProblem(setup, microgrid, setup.Timeline.Days[day], earlier, outlook);
    }
}
