using System.Diagnostics;
using MicrogridMarket.Agents;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Files.Results;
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
/// <see cref="LaneJob"/> starts that job unless it has started, and returns null if it is not done soon.
/// </summary>
[Alias("IMarketOperatorGrain")]
internal interface IMarketOperatorGrain : ILeasedGrain
{
    /// <summary>Readies it to plan.</summary>
    /// <param name="setup">The scenario without its microgrids.</param>
    /// <param name="microgrids">How many there are.</param>
    /// <param name="siloAddress">Where the client means it to be.</param>
    Task Open(ScenarioMessage setup, int microgrids, string siloAddress);

    /// <summary>Runs a day's pre-dispatch, and has every microgrid plan the day.</summary>
    Task<Finished<PredispatchDay?>?> PlanDay(int day, PredispatchDay? yesterday, LaneJob job);

    /// <summary>
    /// Runs some batches with the study that its silo has in stock. It opens its microgrids' grains itself.
    /// </summary>
    Task<Finished<DigestMessage>?> Run(string siloAddress, Batch[] batches, LaneJob job);

    /// <summary>Opens its microgrids' grains as <see cref="Run"/> does, and returns the start of their keys.</summary>
    Task<string> OpenEpisodes(string siloAddress);

    /// <inheritdoc cref="MarketOperator.Begin"/>
    Task BeginEpisodes(Batch batch);

    /// <inheritdoc cref="IEpisodeMarket.Step"/>
    Task Step();

    /// <summary>
    /// Has its silo plan a scenario's only microgrid alone, as <c>schedule</c> does. The lane need not be open.
    /// </summary>
    Task<Finished<ScheduleOutcome>?> Schedule(ScenarioMessage own, bool allDays, LaneJob job);

    /// <summary>Has its silo revise the plan of a scenario's only microgrid. The lane need not be open.</summary>
    Task<Finished<Revision>?> Revise(ScenarioMessage own, RevisionRequest request, LaneJob job);
}

[RandomPlacement]
[Reentrant]
internal sealed class MarketOperatorGrain(
    IGrainFactory factory,
    Catalog catalog,
    SiloWorkload silo,
    ILocalSiloDetails details
) : Grain, IMarketOperatorGrain
{
    // Spans for more microgrids than this would tell nothing new.
    private const int TracedMicrogrids = 8;

    private readonly JobSlot jobs = new();
    private (MarketSetup Setup, IPlanner[] Planners)? planning;
    private MarketOperator? market;
    private Activity? jobSpan;

    private MarketOperator Market => market ?? throw LostWorkException.Of(this);

    public Task Open(ScenarioMessage setup, int microgrids, string siloAddress)
    {
        HoldOn(siloAddress);
        var patience = PolledPlanner.PatienceFor(microgrids);
        PolledPlanner Poll(IMicrogridGrain grain, int i) =>
            new(grain, patience, i < TracedMicrogrids ? () => jobSpan : null);
        planning ??= (
            setup.Open<MarketSetup>(catalog),
            [.. GrainsOf(this.GetPrimaryKeyString(), microgrids).Select(Poll)]
        );
        return Task.CompletedTask;
    }

    public Task<Finished<PredispatchDay?>?> PlanDay(int day, PredispatchDay? yesterday, LaneJob job)
    {
        var (setup, planners) = planning ?? throw LostWorkException.Of(this);
        return Follow(job, "operator.plan_day", () =>
            new PredispatchCoordinator(setup, day, planners, yesterday).Run()
        );
    }

    public Task<Finished<DigestMessage>?> Run(string siloAddress, Batch[] batches, LaneJob job)
    {
        HoldOn(siloAddress);
        var stock = silo.StockOf(this.GetPrimaryKeyString()) ?? throw LostWorkException.Of(this);
        async Task<BatchResult> RunBatch(Batch batch)
        {
            market ??= await OpenMarket(stock, siloAddress, NewMarketKey());
            var result = await market.Run(batch);
            Instrumentation.Ran(silo.Name, result);
            return result;
        }

        return Follow(job, "operator.batch", async () =>
            DigestMessage.Of(await RunDigest.Of(batches, RunBatch, stock.Setup.Timeline, stock.Layout))
        );
    }

    public async Task<string> OpenEpisodes(string siloAddress)
    {
        HoldOn(siloAddress);
        var stock = silo.StockOf(this.GetPrimaryKeyString()) ?? throw LostWorkException.Of(this);
        var key = NewMarketKey();
        market = await OpenMarket(stock, siloAddress, key);
        return key;
    }

    public Task BeginEpisodes(Batch batch)
    {
        Market.Begin(batch);
        return Task.CompletedTask;
    }

    public Task Step()
    {
        var own = Market;
        return Task.Run(async () =>
        {
            await own.Step();
            if (own.IsAtEnd)
            {
                await own.Close();
            }
        });
    }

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
        planning = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private List<IMicrogridGrain> GrainsOf(string market, int microgrids) =>
        [.. Enumerable.Range(0, microgrids).Select(i => Lane.Microgrid(factory, market, i))];

    /// <summary>
    /// A job outlives its activation if Orleans replaces that. So each has grains that no other can reach.
    /// </summary>
    private string NewMarketKey() => $"{this.GetPrimaryKeyString()}/{Lane.NewId()}";

    /// <summary>The microgrids' grains go on this silo, so no bid crosses the network.</summary>
    private async Task<MarketOperator> OpenMarket(StudyStock stock, string siloAddress, string key)
    {
        var grains = GrainsOf(key, stock.Layout.Places.Length);
        foreach (var some in grains.Index().Chunk(Lane.CallsAtOnce))
        {
            await Task.WhenAll(
                some.Select(each => Lane.On(siloAddress, () => each.Item.OpenToTrade(each.Index, siloAddress)))
            );
        }

        var traced = grains.Take(TracedMicrogrids).Select(grain => new TracedMicrogrid(grain, () => jobSpan));
        return new MarketOperator(stock.Setup, [.. traced, .. grains.Skip(TracedMicrogrids)]);
    }

    /// <summary>Orleans places a grain elsewhere if the silo that was meant is gone.</summary>
    private void HoldOn(string siloAddress)
    {
        Hold();
        if (siloAddress != details.SiloAddress.ToParsableString())
        {
            throw LostWorkException.Of(this);
        }
    }

    private void Hold()
    {
        silo.Hold(this.AsReference<IMarketOperatorGrain>());
        DelayDeactivation(SiloSetup.LongestStudy);
    }

    /// <summary>
    /// The job runs off the grain's own scheduler, where each microgrid's reply would queue up as a turn of its own.
    /// </summary>
    private Task<Finished<T>?> Follow<T>(LaneJob job, string spanName, Func<Task<T>> work)
    {
        RequestContext.Clear();
        return jobs.Follow(job.Number, () => Task.Run(() => Perform(job, spanName, work)), Lane.LongestReply);
    }

    private async Task<T> Perform<T>(LaneJob job, string spanName, Func<Task<T>> work)
    {
        using var span = Instrumentation.StartIfTraced(spanName)?.SetTag("mgmarket.silo", silo.Name);
        Instrumentation.Started(silo.Name, job.IsRetry);
        jobSpan = span;
        Activity.Current = null;
        return await work();
    }
}
