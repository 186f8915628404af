using System.Runtime.CompilerServices;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;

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
        for (var day = earlierDays.Count; day < scenario.Timeline.Days.Count; day++)
        {
            var predispatch = await new PredispatchCoordinator(scenario.WithoutMicrogrids(), day, direct)
                .Run()
                .WaitAsync(cancellation);
            yield return StudyPlans.OfDay([.. planners.Select(planner => planner.Latest)], predispatch);
        }
    }

    public async IAsyncEnumerable<BatchResult> Run(
        Scenario scenario,
        Plan[] plans,
        int firstRun,
        int detailedRuns,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        // There is an operator for each core, and each takes one batch of every round.
        var markets = new MarketOperator?[cores];
        Task<BatchResult> Start(Batch batch, int core) =>
            Task.Run(() => (markets[core] ??= DirectTrader.MarketFor(scenario, plans)).Run(batch), cancellation);
        foreach (var round in Batches.Of(scenario, detailedRuns, cores, firstRun).Chunk(cores))
        {
            foreach (var result in await Task.WhenAll(round.Select(Start)).WaitAsync(cancellation))
            {
                yield return result;
            }
        }
    }

    public async IAsyncEnumerable<ScheduleOutcome> Schedule(
        IReadOnlyList<Scenario> scenarios,
        bool allDays,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var queued = scenarios
            .Select(scenario => threads.Run(() => ScheduleOutcome.Of(scenario, allDays), cancellation))
            .ToList();
        foreach (var outcome in queued)
        {
            yield return await outcome.WaitAsync(cancellation);
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
