using System.Diagnostics;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Cluster.Remote;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>
/// The silos that a client works with. As it stands here they never fail; <see cref="RemoteSiloPool"/> may.
/// </summary>
internal abstract class SiloPool(IGrainFactory grains) : IAsyncDisposable
{
    /// <summary>The wait before trying again.</summary>
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(300);

    /// <summary>How often a client looks at its silos.</summary>
    public static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    public IGrainFactory Grains => grains;

    /// <summary>In order of address.</summary>
    public abstract IReadOnlyList<SiloInfo> Live { get; }

    /// <summary>Those that take new work.</summary>
    public IReadOnlyList<SiloInfo> Available => [.. Live.Where(silo => !silo.IsDraining)];

    /// <summary>It ends within a <see cref="Tick"/>.</summary>
    public virtual Task NextTick() => Task.Delay(Tick);

    /// <summary>The available silos, as soon as there is one.</summary>
    public virtual Task<IReadOnlyList<SiloInfo>> Ready(CancellationToken cancellation) => Task.FromResult(Available);

    /// <summary>Makes a call that is harmless to repeat.</summary>
    /// <param name="hosts">The silos without which it cannot succeed.</param>
    /// <param name="call">The call.</param>
    /// <param name="cancellation">Stops the wait.</param>
    public virtual Task<T> Call<T>(IReadOnlyList<SiloInfo> hosts, Func<Task<T>> call, CancellationToken cancellation) =>
        call().WaitAsync(cancellation);

    /// <summary>Whether work that failed so is worth doing again in another lane.</summary>
    public virtual bool MayRetry(Exception error, CancellationToken cancellation) => false;

    /// <summary>Keeps a lane or a stock from being taken for abandoned, until it is released.</summary>
    public virtual void Keep(string key, IReadOnlyList<SiloInfo> hosts) { }

    /// <summary>Shows how a study stands in this process's metrics.</summary>
    public virtual void Publish(StudyProgress progress) => StudyGauges.Show(progress);

    public ILeaseGrain LeaseOf(SiloInfo silo) => Grains.GetGrain<ILeaseGrain>(silo.Address);

    public virtual Task Release(string key, IEnumerable<SiloInfo> hosts) =>
        Task.WhenAll(
            hosts.Select(async silo =>
                await CallLeaseGrain(silo, lease => lease.Release(key))
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing)
            )
        );

    public abstract ValueTask DisposeAsync();

    /// <summary>Leases are no part of a study's trace, so the call is made outside any span.</summary>
    protected async Task CallLeaseGrain(SiloInfo silo, Func<ILeaseGrain, Task> call)
    {
        Activity.Current = null;
        await Lane.On(silo.Address, () => call(LeaseOf(silo)));
    }
}

/// <summary>What a silo says of itself.</summary>
/// <param name="Address">Its Orleans address, which is new each time it starts.</param>
/// <param name="Cores">How many lanes a study should run on it.</param>
internal sealed record SiloInfo(string Address, int Cores)
{
    public string Name { get; init; } = "";

    public string Version { get; init; } = Summary.ProductVersion;

    public int GatewayPort { get; init; }

    public bool UsesTls { get; init; }

    public bool IsDraining { get; init; }

    public int Studies { get; init; }

    public int Lanes { get; init; }

    public int Grains { get; init; }

    public long MemoryBytes { get; init; }

    /// <summary>When it said so, by the clock of Redis, in Unix seconds.</summary>
    public double Time { get; init; }
}
