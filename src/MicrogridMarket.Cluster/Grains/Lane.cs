using System.Diagnostics;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Planning;
using Orleans.Runtime.Placement;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>
/// One operator grain with a grain for each microgrid, as a client sees them. A study plans in one lane, spread over
/// all silos by their cores, and then runs its batches in a lane for each core, each on one silo.
/// </summary>
internal sealed class Lane : IDisposable
{
    private const int CallsAtOnce = 256;

    private readonly SiloPool silos;
    private readonly IReadOnlyList<SiloInfo> hosts;
    private readonly string key;
    private readonly int microgrids;
    private bool isUsed;
    private int jobs;

    public Lane(SiloPool silos, string study, IReadOnlyList<SiloInfo> hosts, int microgrids) =>
        (this.silos, this.hosts, key, this.microgrids) = (silos, hosts, $"{study}/{NewId()}", microgrids);

    /// <summary>Where the operator is.</summary>
    public SiloInfo Home => hosts[0];

    private IMarketOperatorGrain Operator => silos.Grains.GetGrain<IMarketOperatorGrain>(key);

    /// <summary>A name that no other study, or lane, has.</summary>
    public static string NewId() => Guid.NewGuid().ToString("N")[..12];

    public static IMicrogridGrain Microgrid(IGrainFactory grains, string lane, int index) => grains.GetGrain<IMicrogridGrain>(FormattableString.Invariant($"{lane}/{index}"));

    /// <summary>Makes a call that places its grain on a given silo, if it is the first.</summary>
    public static T On<T>(SiloInfo silo, Func<T> call)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, SiloAddress.FromParsableString(silo.Address));
        try
        {
            return call();
        }
        finally
        {
            RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        }
    }

    public bool Spans(IReadOnlyList<SiloInfo> these) => hosts.Select(silo => silo.Address).SequenceEqual(these.Select(silo => silo.Address));

    /// <summary>Places and fills its grains, unless that is done.</summary>
    public async Task Open(StudyMessages study, Plan[]? plans, bool trades, CancellationToken cancellation)
    {
        if (isUsed)
        {
            return;
        }

        Use();
        var places = hosts.SelectMany(silo => Enumerable.Range(0, silo.Cores).Select(core => (silo, Turn: (core + 0.5) / silo.Cores))).OrderBy(each => each.Turn).ToList();
        await silos.Call(hosts, () => Done(On(Home, () => Operator.Open(study.ForOperator, microgrids, Home.Address))), cancellation);
        await AskEach((grain, i) => Done(On(places[i % places.Count].silo, () => grain.Open(study.ForMicrogrids[i], Parcel.Of(plans?[i]), trades, microgrids))), cancellation);
    }

    /// <summary>Gives the operator a job, and asks after it until it is done. No call waits long, since a client is not told when a silo dies.</summary>
    public async Task<T> Work<T>(Func<IMarketOperatorGrain, LaneJob, Task<Parcel<T>?>> ask, bool isRetry, CancellationToken cancellation)
    {
        Use();
        var job = new LaneJob(++jobs, isRetry, Activity.Current?.Id);
        while (true)
        {
            if (await silos.Call(hosts, () => On(Home, () => ask(Operator, job)), cancellation) is { } reply)
            {
                silos.NoteProgress();
                return reply.Value;
            }
        }
    }

    public async Task<T[]> AskEach<T>(Func<IMicrogridGrain, int, Task<T>> ask, CancellationToken cancellation)
    {
        var replies = new List<T>();
        foreach (var chunk in Enumerable.Range(0, microgrids).Chunk(CallsAtOnce))
        {
            replies.AddRange(await silos.Call(hosts, () => Task.WhenAll(chunk.Select(i => ask(Microgrid(silos.Grains, key, i), i))), cancellation));
        }

        return [.. replies];
    }

    public void Dispose()
    {
        if (isUsed)
        {
            silos.Release(key, hosts);
        }
    }

    private static async Task<bool> Done(Task task)
    {
        await task;
        return true;
    }

    private void Use()
    {
        isUsed = true;
        silos.Keep(key);
    }
}
