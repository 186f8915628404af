using System.Runtime.CompilerServices;
using MicrogridMarket.Agents;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Cluster.Remote;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;
using MicrogridMarket.Strategies;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Cluster;

/// <summary>Does a study's work on the grains of some silos, and does again whatever is lost.</summary>
internal sealed class GrainExecutor(SiloPool silos, Catalog catalog) : IEpisodeExecutor
{
    public Catalog Catalog => catalog;

    /// <summary>Joins the cluster that a file names. With no file, it starts a silo inside this process.</summary>
    public static async Task<IStudyExecutor> Connect(
        string? clusterFile,
        Catalog catalog,
        bool mayBeTraced,
        CancellationToken cancellation
    )
    {
        SiloPool silos = clusterFile is null
            ? await LocalSilo.Start(catalog, mayBeTraced)
            : await RemoteSiloPool.Join(ClusterFile.Read(clusterFile), cancellation);
        return new GrainExecutor(silos, catalog);
    }

    /// <summary>
    /// All silos share one lane. When they change, a new lane takes over from the plans of the days before.
    /// </summary>
    public async IAsyncEnumerable<StudyPlans> Plan(
        Scenario scenario,
        IReadOnlyList<StudyPlans> earlierDays,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var study = new StudyMessages(scenario, catalog);
        var days = earlierDays.ToList();
        Lane? lane = null;

        // It is null unless the day in hand has been lost.
        LossRecord? losses = null;
        try
        {
            while (days.Count < scenario.Timeline.Days.Count)
            {
                var ready = await silos.Ready(cancellation);
                try
                {
                    if (lane?.Spans(ready) != true)
                    {
                        lane?.Dispose();
                        lane = new Lane(silos, study.Id, ready, scenario.Microgrids.Count);
                        await lane.OpenToPlan(
                            study,
                            days.Count == 0 ? null : StudyPlans.Join(days).Plans,
                            cancellation
                        );
                    }

                    days.Add(await PlanNextDay(lane, days, isRetry: losses is not null, cancellation));
                    losses = null;
                }
                catch (Exception error) when (silos.MayRetry(error, cancellation))
                {
                    lane?.Dispose();
                    lane = null;
                    (losses ??= new LossRecord()).Add(error);
                    await Task.Delay(SiloPool.Pause, cancellation);
                    continue;
                }

                yield return days[^1];
            }
        }
        finally
        {
            lane?.Dispose();
        }
    }

    /// <summary>Each core of each silo has a lane of its own.</summary>
    public async IAsyncEnumerable<RunDigest> Run(
        Scenario scenario,
        Plan[] plans,
        RunRange runs,
        DigestLayout layout,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var study = new StudyMessages(scenario, catalog);
        var cores = Math.Max(1, silos.Live.Sum(silo => silo.Cores));
        using var stock = new StockSender(silos, study, scenario, plans, layout);
        Lane NewLane(SiloInfo silo) => new(silos, study.Id, [silo], scenario.Microgrids.Count);

        async Task<DigestMessage> RunJob(Lane lane, Batch[] batches, bool isRetry, CancellationToken token)
        {
            using var span = Instrumentation.Start("client.batch")?.SetTag("mgmarket.first_run", batches[0].FirstRun);
            if (!lane.IsUsed)
            {
                await stock.Supply(lane.Home, token);
            }

            return await lane.Work((grain, job) => grain.Run(lane.Home.Address, batches, job), isRetry, token);
        }

        var jobs = Batches.InJobs(scenario, runs, cores, layout);
        await foreach (
            var message in new WorkDistributor<Batch[], DigestMessage>(silos, jobs, NewLane, RunJob).InOrder(
                cancellation
            )
        )
        {
            yield return message.Open();
        }
    }

    public async Task<IEpisodeMarket[]> OpenEpisodes(
        Scenario scenario,
        Plan[] plans,
        int count,
        CancellationToken cancellation
    )
    {
        var study = new StudyMessages(scenario, catalog);
        var silo = (await silos.Ready(cancellation))[0];

        // An open market has taken all that it needs from the stock.
        using var stock = new StockSender(silos, study, scenario, plans, DigestLayout.Of(scenario));
        await stock.Supply(silo, cancellation);
        var lanes = Enumerable
            .Range(0, count)
            .Select(_ => new Lane(silos, study.Id, [silo], scenario.Microgrids.Count));
        return await Task.WhenAll(lanes.Select(lane => lane.OpenEpisodes()));
    }

    public void Publish(StudyProgress progress) => silos.Publish(progress);

    public IAsyncEnumerable<Revision> Revise(
        IReadOnlyList<(Scenario Own, RevisionRequest Request)> work,
        CancellationToken cancellation
    ) =>
        SolveEach(
            work,
            (grain, each, job) => grain.Revise(new ScenarioMessage(each.Own, catalog), each.Request, job),
            cancellation
        );

    public IAsyncEnumerable<ScheduleOutcome> Schedule(
        IReadOnlyList<Scenario> scenarios,
        bool allDays,
        CancellationToken cancellation
    ) =>
        SolveEach(
            scenarios,
            (grain, scenario, job) => grain.Schedule(new ScenarioMessage(scenario, catalog), allDays, job),
            cancellation
        );

    public ValueTask DisposeAsync() => silos.DisposeAsync();

    /// <summary>Spreads work that needs no market over the cores of all silos.</summary>
    private IAsyncEnumerable<TResult> SolveEach<TItem, TResult>(
        IReadOnlyList<TItem> items,
        Func<IMarketOperatorGrain, TItem, LaneJob, Task<Finished<TResult>?>> ask,
        CancellationToken cancellation
    )
    {
        var study = Lane.NewId();
        Lane NewLane(SiloInfo silo) => new(silos, study, [silo], microgrids: 0);
        Task<TResult> Solve(Lane lane, TItem item, bool isRetry, CancellationToken token) =>
            lane.Work((grain, job) => ask(grain, item, job), isRetry, token);
        return new WorkDistributor<TItem, TResult>(silos, items, NewLane, Solve).InOrder(cancellation);
    }

    private static async Task<StudyPlans> PlanNextDay(
        Lane lane,
        List<StudyPlans> days,
        bool isRetry,
        CancellationToken cancellation
    )
    {
        using var span = Instrumentation.Start("client.plan_day");
        var day = days.Count;
        var yesterday = days.LastOrDefault()?.Predispatch.LastOrDefault();
        var predispatch = await lane.Work((grain, job) => grain.PlanDay(day, yesterday, job), isRetry, cancellation);
        var plans = await lane.AskEach((grain, _) => grain.GetLatestPlan(), cancellation);
        return StudyPlans.OfDay(plans, predispatch);
    }
}
