using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;

namespace MicrogridMarket.Studies.Execution;

/// <summary>Lets the operator call a microgrid's planner in the same process.</summary>
internal sealed class DirectPlanner(MicrogridPlanner planner, SolverThreads threads) : IPlanner
{
    public Task<bool> NeedsStudyOutlook() => Task.FromResult(planner.NeedsStudyOutlook);

    public Task<StudySurvey> Survey() => threads.Run(planner.Survey);

    public Task TakeStudyOutlook(StudyOutlook outlook)
    {
        planner.TakeStudyOutlook(outlook);
        return Task.CompletedTask;
    }

    public Task<Proposal> Propose(int day, Prices prices) => threads.Run(() => planner.Propose(day, prices));

    public Task<Proposal> Commit(int day, MarketOutlook outlook, Combination? combination) =>
        threads.Run(() => planner.Commit(day, outlook, combination));

    public Task<Proposal> Plan(int day, MarketOutlook outlook, Combination? combination) =>
        threads.Run(() => planner.Plan(day, outlook, combination));
}
