using System.Runtime.CompilerServices;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster;

/// <summary>Plans and runs one scenario on a cluster's grains, and does again whatever is lost. It writes no file.</summary>
internal sealed class GrainStudy
{
    private readonly SiloPool silos;
    private readonly Scenario scenario;
    private readonly string id = Lane.NewStudy();
    private readonly ScenarioMessage setup;
    private readonly ScenarioMessage[] own;

    // The grains know the microgrids in order of name, so the order in the file cannot change even a rounding error.
    private readonly int[] byName;
    private readonly int[] rank;

    public GrainStudy(SiloPool silos, Scenario scenario, Catalog catalog)
    {
        (this.silos, this.scenario) = (silos, scenario);
        byName = [.. Enumerable.Range(0, scenario.Microgrids.Count).OrderBy(i => scenario.Microgrids[i].Name, StringComparer.Ordinal)];
        rank = [.. Enumerable.Range(0, byName.Length).OrderBy(k => byName[k])];
        setup = new ScenarioMessage(scenario.WithoutMicrogrids(), catalog);
        own = Array.ConvertAll(byName, i => new ScenarioMessage(scenario with { Microgrids = [scenario.Microgrids[i]] }, catalog));
    }

    /// <summary>The plans of each further day. A day's plan depends only on the days before, so any lane can take over.</summary>
    /// <param name="days">The days so far. The caller adds each one that it is given.</param>
    /// <param name="cancellation">Stops it.</param>
    public async IAsyncEnumerable<StudyPlans> Plan(IReadOnlyList<StudyPlans> days, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var (lane, isRetry) = (default(Lane), false);
        try
        {
            while (days.Count < scenario.Timeline.Days.Count)
            {
                var (ready, day) = (await silos.Ready(cancellation), default(StudyPlans));
                try
                {
                    if (lane?.Spans(ready) != true)
                    {
                        lane?.Dispose();
                        lane = new Lane(silos, id, ready, own.Length);
                        await lane.Open(setup, own, days.Count == 0 ? null : InNameOrder(StudyPlans.Join(days).Plans), trades: false, cancellation);
                    }

                    using var span = Instrumentation.Start("client.plan_day");
                    var predispatch = await lane.Work((grain, job) => grain.PlanDay(days.Count, job), isRetry, cancellation);
                    var plans = await lane.AskEach((grain, _) => grain.GetLatestPlan().Unwrap(), cancellation);
                    day = new StudyPlans(InScenarioOrder(plans), predispatch is null ? [] : [predispatch]);
                }
                catch (Exception error) when (silos.MayRetry(error, cancellation))
                {
                    lane?.Dispose();
                    lane = null;
                    await Task.Delay(SiloPool.Pause, cancellation);
                }

                isRetry = day is null;
                if (day is not null)
                {
                    yield return day;
                }
            }
        }
        finally
        {
            lane?.Dispose();
        }
    }

    /// <summary>The batches from a run on, in order, each with its microgrids in the scenario's order.</summary>
    public IAsyncEnumerable<BatchResult> Run(Plan[] plans, int firstRun, int detailedRuns, CancellationToken cancellation)
    {
        var sorted = InNameOrder(plans);
        var batches = Batches.Of(scenario, detailedRuns, Math.Max(1, silos.Live.Sum(silo => silo.Cores)), firstRun).ToList();
        return new WorkDistributor<Batch, BatchResult>(silos, batches, silo => new Lane(silos, id, [silo], own.Length), async (lane, batch, isRetry, token) =>
        {
            using var span = Instrumentation.Start("client.batch")?.SetTag("mgmarket.first_run", batch.FirstRun);
            await lane.Open(setup, own, sorted, trades: true, token);
            var result = await lane.Work((grain, job) => grain.Run(Parcel.Of(batch), job), isRetry, token);
            return result with { Microgrids = InScenarioOrder(result.Microgrids) };
        }).InOrder(cancellation);
    }

    private Plan[] InNameOrder(Plan[] plans) => Array.ConvertAll(byName, i => plans[i]);

    private T[] InScenarioOrder<T>(T[] inNameOrder) => Array.ConvertAll(rank, k => inNameOrder[k]);
}
