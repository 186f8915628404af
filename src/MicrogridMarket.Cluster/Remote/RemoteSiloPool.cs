using System.Collections.Concurrent;
using System.Diagnostics;
using MicrogridMarket.Checking;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace MicrogridMarket.Cluster.Remote;

/// <summary>A client of a cluster whose silos may join, drain, freeze and die.</summary>
internal sealed class RemoteSiloPool : SiloPool
{
    // Waits are counted in ticks, so time in which this process was suspended does not count.
    // A call with no reply is made again after each of these many ticks, until its work counts as lost.
    private static readonly int[] TicksToResend = [6, 18, 32, 45];
    private const int TicksToLoseWork = 90;

    // A connection may look sound from here and yet bring no reply, so after this many ticks all are made anew.
    private const int TicksToReconnect = 30;

    // The client stops if no silo at all has answered for this many ticks.
    private const int TicksToGiveUp = 60;

    // After an outage of Redis, a silo has this long to give its next heartbeat.
    private static readonly TimeSpan TimeToReappear = TimeSpan.FromSeconds(3);

    private readonly IHost host;
    private readonly SiloRegistry registry;
    private readonly RegistryGateways gateways;
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentDictionary<string, IReadOnlyList<SiloInfo>> kept = [];
    private readonly ConcurrentDictionary<Task, bool> releases = [];
    private readonly Task watching;
    private volatile string lastError = "none of them answers";
    private volatile StudyProgress? latestProgress;
    private volatile TaskCompletionSource nextTick = new();
    private Stopwatch? sinceOutage;
    private long lastAnswer;
    private long lastReconnection;

    private RemoteSiloPool(IHost host, SiloRegistry registry, RegistryGateways gateways)
        : base(host.Services.GetRequiredService<IGrainFactory>())
    {
        this.host = host;
        this.registry = registry;
        this.gateways = gateways;
        watching = Task.Run(Watch);
    }

    public override IReadOnlyList<SiloInfo> Live => gateways.Silos;

    /// <inheritdoc cref="ClusterClient.Connect"/>
    public static async Task<RemoteSiloPool> Join(ClusterFile file, CancellationToken cancellation)
    {
        var (host, registry, gateways) = await ClusterClient.Connect(file, cancellation);
        return new RemoteSiloPool(host, registry, gateways);
    }

    /// <summary>All who wait share one timer, since waking up is most of what an idle client costs.</summary>
    public override Task NextTick() => nextTick.Task;

    public override async Task<IReadOnlyList<SiloInfo>> Ready(CancellationToken cancellation)
    {
        for (var ticks = 0; ticks < TicksToGiveUp; ticks++)
        {
            if (Available is [_, ..] available)
            {
                return available;
            }

            await NextTick().WaitAsync(cancellation);
        }

        throw Silence("none is left");
    }

    /// <summary>
    /// A call or its reply can be lost with a connection, so it is made again. The first reply counts.
    /// </summary>
    public override async Task<T> Call<T>(
        IReadOnlyList<SiloInfo> hosts,
        Func<Task<T>> call,
        CancellationToken cancellation
    )
    {
        var start = Stopwatch.GetTimestamp();
        var reply = call();
        for (var ticks = 1; ticks <= TicksToLoseWork; ticks++)
        {
            await Task.WhenAny(reply, NextTick()).WaitAsync(cancellation);
            if (reply.IsCompleted)
            {
                var value = await reply;
                Volatile.Write(ref lastAnswer, Stopwatch.GetTimestamp());
                return value;
            }

            if (hosts.FirstOrDefault(silo => !IsLive(silo)) is { } gone)
            {
                throw new LostWorkException($"The silo {gone.Name} has fallen silent.");
            }

            if (ticks == TicksToGiveUp && Volatile.Read(ref lastAnswer) < start)
            {
                throw Silence(lastError);
            }

            if (
                ticks == TicksToReconnect
                && Stopwatch.GetElapsedTime(Volatile.Read(ref lastReconnection)) > TicksToReconnect * Tick
            )
            {
                Volatile.Write(ref lastReconnection, Stopwatch.GetTimestamp());
                host.Services.GetRequiredService<OpenConnections>().AbortAll();
            }

            reply = TicksToResend.Contains(ticks) ? Task.WhenAny(reply, call()).Unwrap() : reply;
        }

        throw new LostWorkException($"The silo {hosts[0].Name} has not answered for {TicksToLoseWork} s.");
    }

    public override bool MayRetry(Exception error, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested || error is InputException or ViolationException or ClusterException)
        {
            return false;
        }

        lastError = error.Message.Split('\n')[0];
        Instrumentation.Lost(lastError);
        return true;
    }

    public override void Keep(string key, IReadOnlyList<SiloInfo> hosts) => kept[key] = hosts;

    /// <summary>The silos are told with the next renewal.</summary>
    public override void Publish(StudyProgress progress)
    {
        base.Publish(progress);
        latestProgress = progress;
    }

    public override Task Release(string key, IEnumerable<SiloInfo> hosts)
    {
        kept.TryRemove(key, out _);
        var release = base.Release(key, hosts.Where(IsLive));
        releases[release] = true;
        return release.ContinueWith(done => releases.TryRemove(done, out _), TaskScheduler.Default);
    }

    public override async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await Task.WhenAll([watching, Renew(), .. releases.Keys])
            .WaitAsync(TimeSpan.FromSeconds(2))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await host.StopAsync(stop.Token)
            .WaitAsync(TimeSpan.FromSeconds(2))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
        await registry.DisposeAsync();
    }

    private static ClusterException Silence(string cause) =>
        new($"No silo has done any work for {TicksToGiveUp} s: {cause}");

    private bool IsLive(SiloInfo silo) => Array.Exists(gateways.Silos, other => other.Address == silo.Address);

    /// <summary>Tells each silo what it is to keep for this client.</summary>
    private Task Renew()
    {
        var keysOn = kept.SelectMany(each => each.Value, (each, silo) => (silo.Address, each.Key))
            .ToLookup(each => each.Address, each => each.Key);
        return Task.WhenAll(
            Live.Select(silo => CallLeaseGrain(silo, lease => lease.Renew([.. keysOn[silo.Address]], latestProgress)))
        );
    }

    private async Task Watch()
    {
        using var timer = new PeriodicTimer(Tick);
        var following = Task.CompletedTask;
        while (await timer.WaitForNextTickAsync(stop.Token))
        {
            Renew().Ignore();
            following = following.IsCompleted ? FollowRegistry() : following;
            var due = nextTick;
            nextTick = new TaskCompletionSource();
            due.SetResult();
        }
    }

    /// <summary>While Redis is away, and just after, the silos stay as they were.</summary>
    private async Task FollowRegistry()
    {
        try
        {
            var present = Array.FindAll(await registry.ListSilos(), silo => silo.Version == Summary.ProductVersion);
            gateways.Silos =
                present.Length < Live.Count && sinceOutage?.Elapsed < TimeToReappear ? gateways.Silos : present;
        }
        catch (Exception error) when (SiloRegistry.IsOutage(error))
        {
            sinceOutage = Stopwatch.StartNew();
        }
    }
}
