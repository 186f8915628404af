using System.Diagnostics;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>
/// What one silo holds for its clients, lane by lane. A lane that no client renews is abandoned, and is freed.
/// </summary>
/// <param name="name">Its label in telemetry.</param>
/// <param name="cores">How many solves it runs at once.</param>
internal sealed class SiloWorkload(string name, int cores)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Held> lanes = [];

    public string Name => name;

    public int Cores => cores;

    public SolverThreads Solver { get; } = new(cores);

    public (int Studies, int Lanes, int Grains) Load
    {
        get
        {
            lock (gate)
            {
                return (
                    lanes.Keys.DistinctBy(lane => lane.Split('/')[0]).Count(),
                    lanes.Count,
                    lanes.Values.Sum(lane => lane.Grains.Count)
                );
            }
        }
    }

    /// <summary>A grain's key starts with its study and its lane.</summary>
    public void Hold(ILeasedGrain grain)
    {
        var lane = string.Join('/', grain.GetPrimaryKeyString().Split('/').Take(2));
        lock (gate)
        {
            (lanes.GetValueOrDefault(lane) ?? (lanes[lane] = new Held())).Grains.Add(grain);
        }
    }

    public void Renew(string[] wanted)
    {
        lock (gate)
        {
            Array.ForEach(wanted, lane => lanes.GetValueOrDefault(lane)?.SinceRenewal.Restart());
        }
    }

    public void Release(string lane) => Free(each => each.Key == lane);

    public void ReleaseOlderThan(TimeSpan lease) => Free(each => each.Value.SinceRenewal.Elapsed > lease);

    private void Free(Func<KeyValuePair<string, Held>, bool> isOver)
    {
        List<KeyValuePair<string, Held>> over;
        lock (gate)
        {
            over = [.. lanes.Where(isOver)];
            over.ForEach(lane => lanes.Remove(lane.Key));
        }

        over.SelectMany(lane => lane.Value.Grains).ToList().ForEach(grain => grain.Close().Ignore());
    }

    private sealed class Held
    {
        public HashSet<ILeasedGrain> Grains { get; } = [];

        public Stopwatch SinceRenewal { get; } = Stopwatch.StartNew();
    }
}
