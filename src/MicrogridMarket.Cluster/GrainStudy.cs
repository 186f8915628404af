using System.Runtime.CompilerServices;
using System.Threading.Channels;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster;

/// <summary>Plans and runs one scenario on a cluster's grains. It writes no file.</summary>
internal sealed class GrainStudy
{
    private readonly IGrainFactory grains;
    private readonly Scenario scenario;
    private readonly string id = Guid.NewGuid().ToString("N");
    private readonly ScenarioParcel setup;
    private readonly ScenarioParcel[] own;

    // The grains know the microgrids in order of name, so the order in the file cannot change even a rounding error.
    private readonly int[] byName;
    private readonly int[] rank;

    public GrainStudy(IGrainFactory grains, Scenario scenario, Catalog catalog)
    {
        (this.grains, this.scenario) = (grains, scenario);
        byName = [.. Enumerable.Range(0, scenario.Microgrids.Count).OrderBy(i => scenario.Microgrids[i].Name, StringComparer.Ordinal)];
        rank = [.. Enumerable.Range(0, byName.Length).OrderBy(k => byName[k])];
        setup = new ScenarioParcel(scenario.WithoutMicrogrids(), catalog);
        own = Array.ConvertAll(byName, i => new ScenarioParcel(scenario with { Microgrids = [scenario.Microgrids[i]] }, catalog));
    }

    public async Task<StudyPlans> Plan(Action<int> onDayPlanned, CancellationToken cancellation)
    {
        var lane = new Lane(grains, $"{id}/plan", own.Length);
        try
        {
            await lane.Open(await Silos(), setup, own, plans: null);
            var days = new List<PredispatchDay?>();
            while (days.Count < scenario.Timeline.Days.Count)
            {
                days.Add(await lane.Operator.PlanDay(days.Count).Unwrap().WaitAsync(cancellation));
                onDayPlanned(days.Count);
            }

            var plans = await Task.WhenAll(lane.Microgrids.Select(grain => grain.GetWholePlan().Unwrap()));
            return new StudyPlans(InScenarioOrder(plans), [.. days.OfType<PredispatchDay>()]);
        }
        finally
        {
            lane.Close().Ignore();
        }
    }

    /// <summary>The batches in order, each with its microgrids in the scenario's order.</summary>
    public async IAsyncEnumerable<BatchResult> Run(Plan[] plans, int detailedRuns, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var lanes = new List<Lane>();
        try
        {
            await OpenLanes(lanes, Array.ConvertAll(byName, i => plans[i]));
            var idle = Channel.CreateUnbounded<Lane>();
            lanes.ForEach(lane => idle.Writer.TryWrite(lane));

            // Lanes may run ahead of the oldest batch, but only so far, since finished batches wait in memory.
            var pending = new Queue<Task<BatchResult>>();
            using var batches = Batches.Of(scenario, detailedRuns, lanes.Count).GetEnumerator();
            do
            {
                while (pending.Count < 3 * lanes.Count && batches.MoveNext())
                {
                    pending.Enqueue(RunOnIdleLane(idle, batches.Current));
                }

                yield return await pending.Dequeue().WaitAsync(cancellation);
            }
            while (pending.Count > 0);
        }
        finally
        {
            lanes.ForEach(lane => lane.Close().Ignore());
        }
    }

    private async Task OpenLanes(List<Lane> lanes, Plan[] plans)
    {
        Task<int> OpenOn(SiloAddress silo)
        {
            lanes.Add(new Lane(grains, FormattableString.Invariant($"{id}/{lanes.Count}"), own.Length));
            return lanes[^1].Open([silo], setup, own, plans);
        }

        var silos = (await Silos()).Take(scenario.MonteCarlo.Runs).ToList();
        var cores = await Task.WhenAll(silos.Select(OpenOn));
        var others = silos.SelectMany((silo, s) => Enumerable.Repeat(silo, cores[s] - 1)).Take(scenario.MonteCarlo.Runs - lanes.Count);
        await Task.WhenAll(others.Select(OpenOn));
    }

    private async Task<BatchResult> RunOnIdleLane(Channel<Lane> idle, Batch batch)
    {
        var lane = await idle.Reader.ReadAsync();
        try
        {
            var result = await lane.Operator.Run(Parcel.Of(batch)).Unwrap();
            return result with { Microgrids = InScenarioOrder(result.Microgrids) };
        }
        finally
        {
            idle.Writer.TryWrite(lane);
        }
    }

    private T[] InScenarioOrder<T>(T[] inNameOrder) => Array.ConvertAll(rank, k => inNameOrder[k]);

    private async Task<SiloAddress[]> Silos() => [.. (await grains.GetGrain<IManagementGrain>(0).GetHosts(onlyActive: true)).Keys.Order()];
}
