using System.Runtime.CompilerServices;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;
using MicrogridMarket.Strategies;

namespace MicrogridMarket.Studies.Execution;

/// <summary>Does a study's work by plain calls, on this machine's cores.</summary>
internal sealed class InProcessExecutor(Catalog catalog) : IStudyExecutor
{
    private readonly int cores = Environment.ProcessorCount;
    private readonly SolverThreads threads = new(Environment.ProcessorCount);

    public Catalog Catalog => catalog;

    public async IAsyncEnumerable<StudyPlans> Plan(
        Scenario scenario,
        IReadOnlyList<StudyPlans> earlierDays,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var earlier = earlierDays.Count == 0 ? null : StudyPlans.Join(earlierDays).Plans;
        var fleetSize = scenario.Microgrids.Count;
        var planners = scenario
            .Microgrids.Select((microgrid, i) => new MicrogridPlanner(scenario, microgrid, earlier?[i], fleetSize))
            .ToList();
        var direct = planners.ConvertAll(planner => new DirectPlanner(planner, threads));
        var predispatch = earlierDays.Count == 0 ? null : earlierDays[^1].Predispatch.LastOrDefault();
        for (var day = earlierDays.Count; day < scenario.Timeline.Days.Count; day++)
        {
            predispatch = await new PredispatchCoordinator(scenario.WithoutMicrogrids(), day, direct, predispatch)
                .Run()
                .WaitAsync(cancellation);
            yield return StudyPlans.OfDay([.. planners.Select(planner => planner.Latest)], predispatch);
        }
    }

    public async IAsyncEnumerable<RunDigest> Run(
        Scenario scenario,
        Plan[] plans,
        RunRange runs,
        DigestLayout layout,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        // There is an operator for each core, and each takes one job of every round.
        var markets = new MarketOperator?[cores];
        Task<RunDigest> Start(Batch[] job, int core) =>
            Task.Run(
                () =>
                    RunDigest.Of(
                        job,
                        (markets[core] ??= DirectTrader.MarketFor(scenario, plans)).Run,
                        scenario.Timeline,
                        layout
                    ),
                cancellation
            );

        foreach (var round in Batches.InJobs(scenario, runs, cores, layout).Chunk(cores))
        {
            foreach (var result in await Task.WhenAll(round.Select(Start)).WaitAsync(cancellation))
            {
                yield return result;
            }
        }
    }

    public IAsyncEnumerable<Revision> Revise(
        IReadOnlyList<(Scenario Own, RevisionRequest Request)> work,
        CancellationToken cancellation
    ) => SolveEach(work, each => each.Own.Revise(each.Request), cancellation);

    public IAsyncEnumerable<ScheduleOutcome> Schedule(
        IReadOnlyList<Scenario> scenarios,
        bool allDays,
        CancellationToken cancellation
    ) => SolveEach(scenarios, scenario => ScheduleOutcome.Of(scenario, allDays), cancellation);

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private async IAsyncEnumerable<TResult> SolveEach<TItem, TResult>(
        IReadOnlyList<TItem> items,
        Func<TItem, TResult> solve,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var queued = items.Select(item => threads.Run(() => solve(item), cancellation)).ToList();
        foreach (var result in queued)
        {
            yield return await result.WaitAsync(cancellation);
        }
    }
}
