using System.Diagnostics;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;
using Orleans.Concurrency;
using Orleans.Placement;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>
/// The operator of one <see cref="Lane"/>. To run a market it is told the rules, but no one's assets. A call with a
/// <see cref="LaneJob"/> starts that job unless it has, and returns null if it is not done within a second.
/// </summary>
[Alias("IMarketOperatorGrain")]
internal interface IMarketOperatorGrain : ILeasedGrain
{
    Task Open(ScenarioMessage setup, int microgrids, string silo);

    /// <summary>Runs a day's pre-dispatch, and has every microgrid plan it.</summary>
    Task<Parcel<PredispatchDay?>?> PlanDay(int day, LaneJob job);

    Task<Parcel<BatchResult>?> Run(Parcel<Batch> batch, LaneJob job);

    /// <summary>Has its silo plan a scenario's only microgrid alone, as <c>schedule</c> does. The lane need not be open.</summary>
    Task<Parcel<ScheduleOutcome>?> Schedule(ScenarioMessage own, bool allDays, LaneJob job);
}

[RandomPlacement]
[Reentrant]
internal sealed class MarketOperatorGrain(Catalog catalog, SiloWorkload silo, ILocalSiloDetails details) : Grain, IMarketOperatorGrain
{
    // More spans than this in a batch would tell nothing new.
    private const int TracedMicrogrids = 8;

    private (MarketSetup Setup, MicrogridLink[] Microgrids, MarketOperator Operator)? market;
    private (int Number, Task Work) latest = (0, Task.CompletedTask);

    private (MarketSetup Setup, MicrogridLink[] Microgrids, MarketOperator Operator) Market => market ?? throw LostWorkException.Of(this);

    public Task Open(ScenarioMessage setup, int microgrids, string silo)
    {
        Hold();
        var opened = silo == details.SiloAddress.ToParsableString() ? setup.Open<MarketSetup>(catalog) : throw LostWorkException.Of(this);
        MicrogridLink[] links = [.. Enumerable.Range(0, microgrids).Select(i => new MicrogridLink(Lane.Microgrid(GrainFactory, this.GetPrimaryKeyString(), i)))];
        market ??= (opened, links, new MarketOperator(opened, links));
        return Task.CompletedTask;
    }

    public Task<Parcel<PredispatchDay?>?> PlanDay(int day, LaneJob job) => Follow(job, "operator.plan_day", () => new PredispatchCoordinator(Market.Setup, day, Market.Microgrids).Run());

    public Task<Parcel<BatchResult>?> Run(Parcel<Batch> batch, LaneJob job) => Follow(job, "operator.batch", async () =>
    {
        var result = await Market.Operator.Run(batch.Value);
        Instrumentation.Ran(silo.Name, result);
        return result;
    });

    public Task<Parcel<ScheduleOutcome>?> Schedule(ScenarioMessage own, bool allDays, LaneJob job)
    {
        Hold();
        return Follow(job, "operator.schedule", () => silo.Solver.Run(() => ScheduleOutcome.Of(own.Open<Scenario>(catalog), allDays)));
    }

    public Task Close()
    {
        market = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private void Hold()
    {
        silo.Hold(this.AsReference<IMarketOperatorGrain>());
        DelayDeactivation(SiloSetup.LongestStudy);
    }

    private async Task<Parcel<T>?> Follow<T>(LaneJob job, string name, Func<Task<T>> work)
    {
        if (job.Number > latest.Number)
        {
            // Off the grain's own scheduler, where each microgrid's reply would queue up as a turn of its own.
            RequestContext.Clear();
            latest = (job.Number, Task.Run(async () =>
            {
                using var span = Instrumentation.Within(job.Trace, name)?.SetTag("mgmarket.silo", silo.Name);
                Instrumentation.Started(silo.Name, job.IsRetry);
                Array.ForEach(market?.Microgrids.Take(TracedMicrogrids).ToArray() ?? [], link => link.Trace = span?.Id);
                Activity.Current = null;
                return await work();
            }));
        }

        var (number, task) = latest;
        await task.WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return number == job.Number && task.IsCompleted ? Parcel.Of(await (Task<T>)task) : null;
    }
}
