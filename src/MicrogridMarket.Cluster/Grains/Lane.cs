using System.Diagnostics;
using MicrogridMarket.Agents;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;
using Orleans.Runtime.Placement;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>
/// One operator grain with a grain for each microgrid, as a client sees them. A study plans in one lane, spread over
/// all silos by their cores, and then runs its batches in a lane for each core, each on one silo.
/// </summary>
internal sealed class Lane : IDisposable
{
    /// <summary>More calls than this to one lane's microgrids would only wait in line.</summary>
    public const int CallsAtOnce = 64;

    /// <summary>How long an operator waits for a job before it says "not yet".</summary>
    public static readonly TimeSpan LongestReply = TimeSpan.FromSeconds(3);

    private const int IdLength = 12;

    private readonly SiloPool silos;
    private readonly IReadOnlyList<SiloInfo> hosts;
    private readonly string key;
    private readonly int microgrids;

    private readonly Lock gate = new();
    private bool isDisposed;
    private int jobs;

    public Lane(SiloPool silos, string study, IReadOnlyList<SiloInfo> hosts, int microgrids)
    {
        this.silos = silos;
        this.hosts = hosts;
        key = $"{study}/{NewId()}";
        this.microgrids = microgrids;
    }

    /// <summary>Where the operator is.</summary>
    public SiloInfo Home => hosts[0];

    /// <summary>Whether any of its grains has been called.</summary>
    public bool IsUsed { get; private set; }

    private IMarketOperatorGrain Operator => silos.Grains.GetGrain<IMarketOperatorGrain>(key);

    /// <summary>A name that no other study, or lane, has.</summary>
    public static string NewId() => Guid.NewGuid().ToString("N")[..IdLength];

    public static IMicrogridGrain Microgrid(IGrainFactory grains, string lane, int index) =>
        grains.GetGrain<IMicrogridGrain>(FormattableString.Invariant($"{lane}/{index}"));

    /// <summary>Makes a call that places its grain on a given silo, if it is the first.</summary>
    public static T On<T>(string siloAddress, Func<T> call)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, SiloAddress.FromParsableString(siloAddress));
        try
        {
            return call();
        }
        finally
        {
            RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        }
    }

    public bool Spans(IReadOnlyList<SiloInfo> these) =>
        hosts.Select(silo => silo.Address).SequenceEqual(these.Select(silo => silo.Address));

    /// <summary>Places its grains, and readies them to plan the days that follow those of some earlier plans.</summary>
    public async Task OpenToPlan(StudyMessages study, Plan[]? earlier, CancellationToken cancellation)
    {
        Use();
        // The silos take turns for the microgrids, each as often as it has cores.
        var places = hosts
            .SelectMany(silo =>
                Enumerable.Range(0, silo.Cores).Select(core => (Silo: silo, Turn: (core + 0.5) / silo.Cores))
            )
            .OrderBy(each => each.Turn)
            .Select(each => each.Silo)
            .ToList();
        Task OpenOperator() => Operator.Open(study.ForOperator, microgrids, Home.Address);
        Task OpenMicrogrid(IMicrogridGrain grain, int i) =>
            grain.OpenToPlan(study.ForMicrogrids[i], earlier?[i], microgrids);
        await silos.Call(hosts, () => WithResult(On(Home.Address, OpenOperator)), cancellation);
        await AskEach(
            (grain, i) => WithResult(On(places[i % places.Count].Address, () => OpenMicrogrid(grain, i))),
            cancellation
        );
    }

    /// <summary>
    /// Gives the operator a job, and polls until it is done. No call waits long, since a client is not told when a silo
    /// dies.
    /// </summary>
    public async Task<T> Work<T>(
        Func<IMarketOperatorGrain, LaneJob, Task<Finished<T>?>> ask,
        bool isRetry,
        CancellationToken cancellation
    )
    {
        Use();
        var job = new LaneJob(++jobs, isRetry);
        while (true)
        {
            if (await silos.Call(hosts, () => On(Home.Address, () => ask(Operator, job)), cancellation) is { } reply)
            {
                return reply.Result;
            }
        }
    }

    /// <summary>Opens the study that its silo has in stock, for learning agents to step through.</summary>
    public async Task<IEpisodeMarket> OpenEpisodes()
    {
        Use();
        var market = await On(Home.Address, () => Operator.OpenEpisodes(Home.Address));
        return new Episodes(this, Operator, i => Microgrid(silos.Grains, market, i));
    }

    /// <summary>Calls every microgrid's grain, a few dozen at a time, and outside any span.</summary>
    public async Task<T[]> AskEach<T>(Func<IMicrogridGrain, int, Task<T>> ask, CancellationToken cancellation)
    {
        Activity.Current = null;
        var replies = new T[microgrids];
        var options = new ParallelOptions { MaxDegreeOfParallelism = CallsAtOnce, CancellationToken = cancellation };
        await Parallel.ForAsync(0, microgrids, options, async (i, token) =>
            replies[i] = await silos.Call(hosts, () => ask(Microgrid(silos.Grains, key, i), i), token)
        );
        return replies;
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
        }

        if (IsUsed)
        {
            silos.Release(key, hosts);
        }
    }

    private static async Task<bool> WithResult(Task task)
    {
        await task;
        return true;
    }

    private void Use()
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            IsUsed = true;
            silos.Keep(key, hosts);
        }
    }

    private sealed class Episodes(Lane lane, IMarketOperatorGrain market, Func<int, IAgentSeat> seats) : IEpisodeMarket
    {
        public IAgentSeat SeatOf(int microgrid) => seats(microgrid);

        public Task Begin(Batch batch) => market.BeginEpisodes(batch);

        public Task Step() => market.Step();

        public void Dispose() => lane.Dispose();
    }
}
