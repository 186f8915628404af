using System.Diagnostics;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;
using MicrogridMarket.Strategies;
using Orleans.Concurrency;
using Orleans.Placement;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>
/// The operator of one <see cref="Lane"/>. It is told the market's rules, but no one's assets. A call with a
/// <see cref="LaneJob"/> starts that job unless it has started, and returns null if it is not done within a second.
/// </summary>
[Alias("IMarketOperatorGrain")]
internal interface IMarketOperatorGrain : ILeasedGrain
{
    /// <param name="setup">The scenario without its microgrids.</param>
    /// <param name="microgrids">How many there are.</param>
    /// <param name="siloAddress">Where the client means it to be.</param>
    Task Open(ScenarioMessage setup, int microgrids, string siloAddress);

    /// <summary>Runs a day's pre-dispatch, and has every microgrid plan the day.</summary>
    Task<Finished<PredispatchDay?>?> PlanDay(int day, LaneJob job);

    Task<Finished<BatchResult>?> Run(Batch batch, LaneJob job);

    /// <summary>
    /// Has its silo plan a scenario's only microgrid alone, as <c>schedule</c> does. The lane need not be open.
    /// </summary>
    Task<Finished<ScheduleOutcome>?> Schedule(ScenarioMessage own, bool allDays, LaneJob job);

    /// <summary>Has its silo revise the plan of a scenario's only microgrid. The lane need not be open.</summary>
    Task<Finished<Revision>?> Revise(ScenarioMessage own, RevisionRequest request, LaneJob job);
}

[RandomPlacement]
[Reentrant]
internal sealed class MarketOperatorGrain(Catalog catalog, SiloWorkload silo, ILocalSiloDetails details)
    : Grain,
        IMarketOperatorGrain
{
    // Spans for more microgrids than this would tell nothing new.
    private const int TracedMicrogrids = 8;

    private static readonly TimeSpan LongestReply = TimeSpan.FromSeconds(1);

    private OpenMarket? market;
    private (int Number, Task Work) latestJob = (0, Task.CompletedTask);
    private Activity? jobSpan;

    private OpenMarket Market => market ?? throw LostWorkException.Of(this);

    public Task Open(ScenarioMessage setup, int microgrids, string siloAddress)
    {
        Hold();
        if (siloAddress != details.SiloAddress.ToParsableString())
        {
            throw LostWorkException.Of(this);
        }

        market ??= Connect(setup.Open<MarketSetup>(catalog), microgrids);
        return Task.CompletedTask;
    }

    public Task<Finished<PredispatchDay?>?> PlanDay(int day, LaneJob job) =>
        Follow(job, "operator.plan_day", () => new PredispatchCoordinator(Market.Setup, day, Market.Planners).Run());

    public Task<Finished<BatchResult>?> Run(Batch batch, LaneJob job) => Follow(job, "operator.batch", async () =>
        {
            var result = await Market.Operator.Run(batch);
            Instrumentation.Ran(silo.Name, result);
            return result;
        });

    public Task<Finished<ScheduleOutcome>?> Schedule(ScenarioMessage own, bool allDays, LaneJob job)
    {
        Hold();
        return Follow(job, "operator.schedule", () =>
            silo.Solver.Run(() => ScheduleOutcome.Of(own.Open<Scenario>(catalog), allDays))
        );
    }

    public Task<Finished<Revision>?> Revise(ScenarioMessage own, RevisionRequest request, LaneJob job)
    {
        Hold();
        return Follow(job, "operator.revise", () => silo.Solver.Run(() => own.Open<Scenario>(catalog).Revise(request)));
    }

    public Task Close()
    {
        market = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private OpenMarket Connect(MarketSetup setup, int microgrids)
    {
        var grains = Enumerable
            .Range(0, microgrids)
            .Select(i => Lane.Microgrid(GrainFactory, this.GetPrimaryKeyString(), i))
            .ToList();
        var traced = grains.Take(TracedMicrogrids).Select(grain => new TracedMicrogrid(grain, () => jobSpan)).ToList();
        var untraced = grains.Skip(TracedMicrogrids).ToList();
        return new OpenMarket(setup, [.. traced, .. untraced], new MarketOperator(setup, [.. traced, .. untraced]));
    }

    private void Hold()
    {
        silo.Hold(this.AsReference<IMarketOperatorGrain>());
        DelayDeactivation(SiloSetup.LongestStudy);
    }

    /// <summary>Starts a job if it is new, and waits a little for it.</summary>
    private async Task<Finished<T>?> Follow<T>(LaneJob job, string spanName, Func<Task<T>> work)
    {
        if (job.Number > latestJob.Number)
        {
            // The job runs off the grain's own scheduler, where each microgrid's reply would queue up as a turn of its
            // own.
            RequestContext.Clear();
            latestJob = (job.Number, Task.Run(() => Perform(job, spanName, work)));
        }

        var (number, task) = latestJob;
        await task.WaitAsync(LongestReply)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return number == job.Number && task.IsCompleted ? new Finished<T>(await (Task<T>)task) : null;
    }

    private async Task<T> Perform<T>(LaneJob job, string spanName, Func<Task<T>> work)
    {
        using var span = Instrumentation.StartIfTraced(spanName)?.SetTag("mgmarket.silo", silo.Name);
        Instrumentation.Started(silo.Name, job.IsRetry);
        jobSpan = span;
        Activity.Current = null;
        return await work();
    }

    private sealed record OpenMarket(MarketSetup Setup, IPlanner[] Planners, MarketOperator Operator);
}
