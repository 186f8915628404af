using System.Diagnostics;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>
/// What one silo holds for its clients: lanes of grains, and each study's stock. What no client renews is abandoned,
/// and is freed.
/// </summary>
/// <param name="name">Its label in telemetry.</param>
/// <param name="cores">How many solves it runs at once.</param>
internal sealed class SiloWorkload(string name, int cores)
{
    private readonly Lock gate = new();

    // A lane's key is study/lane, and a stock's is its study.
    private readonly Dictionary<string, Held> held = [];

    public string Name => name;

    public int Cores => cores;

    public SolverThreads Solver { get; } = new(cores);

    /// <summary>How many lanes and stocks it has freed.</summary>
    public int Releases { get; private set; }

    public (int Studies, int Lanes, int Grains) Load
    {
        get
        {
            lock (gate)
            {
                return (
                    held.Keys.DistinctBy(key => key.Split('/')[0]).Count(),
                    held.Values.Count(each => each.Stock is null),
                    held.Values.Sum(each => each.Grains.Count)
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
            (held.GetValueOrDefault(lane) ?? (held[lane] = new Held())).Grains.Add(grain);
        }
    }

    public void Hold(string study, StudyStock stock)
    {
        lock (gate)
        {
            held[study] = new Held { Stock = stock };
        }
    }

    /// <summary>The stock of a study, given its name or the key of one of its grains.</summary>
    public StudyStock? StockOf(string key)
    {
        lock (gate)
        {
            return held.GetValueOrDefault(key.Split('/')[0])?.Stock;
        }
    }

    public void Renew(string[] wanted)
    {
        lock (gate)
        {
            Array.ForEach(wanted, key => held.GetValueOrDefault(key)?.SinceRenewal.Restart());
        }
    }

    public void Release(string key) => Free(each => each.Key == key);

    public void ReleaseOlderThan(TimeSpan lease) => Free(each => each.Value.SinceRenewal.Elapsed > lease);

    private void Free(Func<KeyValuePair<string, Held>, bool> isOver)
    {
        List<KeyValuePair<string, Held>> over;
        lock (gate)
        {
            over = [.. held.Where(isOver)];
            over.ForEach(each => held.Remove(each.Key));
            Releases += over.Count;
        }

        over.SelectMany(lane => lane.Value.Grains).ToList().ForEach(grain => grain.Close().Ignore());
    }

    private sealed class Held
    {
        public HashSet<ILeasedGrain> Grains { get; } = [];

        public StudyStock? Stock { get; init; }

        public Stopwatch SinceRenewal { get; } = Stopwatch.StartNew();
    }
}
