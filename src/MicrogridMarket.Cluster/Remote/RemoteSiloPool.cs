using System.Collections.Concurrent;
using System.Diagnostics;
using MicrogridMarket.Checking;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies.Execution;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace MicrogridMarket.Cluster.Remote;

/// <summary>A client of a cluster whose silos may join, drain, freeze and die.</summary>
internal sealed class RemoteSiloPool : SiloPool
{
    private const int MaxUnexpectedErrors = 5;
    private const int MaxSetbacks = 20;

    // Losses this close together are one setback.
    private static readonly TimeSpan OneSetback = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan LongestConnect = TimeSpan.FromSeconds(8);

    private readonly IHost host;
    private readonly SiloRegistry registry;
    private readonly RegistryGateways gateways;
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentDictionary<string, bool> lanes = [];
    private readonly ConcurrentDictionary<Task, bool> releases = [];
    private readonly Task watching;
    private volatile string lastError = "none of them answers";
    private long lastAnswer;
    private long lastSetback;
    private int setbacks;
    private int unexpectedErrors;

    private RemoteSiloPool(IHost host, SiloRegistry registry, RegistryGateways gateways)
        : base(host.Services.GetRequiredService<IGrainFactory>())
    {
        this.host = host;
        this.registry = registry;
        this.gateways = gateways;
        watching = Task.Run(Watch);
    }

    public override IReadOnlyList<SiloInfo> Live => gateways.Silos;

    /// <exception cref="ClusterException">
    /// It says whether Redis, the silos, their version or TLS is at fault.
    /// </exception>
    public static async Task<RemoteSiloPool> Join(ClusterFile file, CancellationToken cancellation)
    {
        var tls = Certificates.TlsFor(file);
        var registry = await SiloRegistry.Open(file);
        var host = default(IHost);
        try
        {
            var silos = await registry.ListSilos();
            if (silos.Length == 0)
            {
                throw new ClusterException(
                    $"The cluster '{file.ClusterId}' has no silo on the Redis at {registry.Endpoints}. "
                        + "Start one with: mgmarket silo --config FILE"
                );
            }

            if (Array.Find(silos, silo => silo.Version != Summary.ProductVersion) is { } other)
            {
                throw new ClusterException(
                    $"The silo {other.Name} runs mgmarket {other.Version}, and this is "
                        + $"{Summary.ProductVersion}. A cluster and its clients need the same version."
                );
            }

            var gateways = new RegistryGateways(silos);
            host = NewHost(file, tls, gateways);
            try
            {
                await host.StartAsync(cancellation).WaitAsync(LongestConnect, cancellation);
            }
            catch (Exception error)
                when (error is OrleansException or TimeoutException or IOException or OperationCanceledException
                    && !cancellation.IsCancellationRequested
                )
            {
                throw new ClusterException(
                    $"No silo of the cluster '{file.ClusterId}' accepted this client. "
                        + (silos[0].UsesTls, tls is not null) switch
                        {
                            (true, false) => "They require TLS: give tls_certificate, tls_key and tls_ca.",
                            (true, true) => "Check that this certificate and theirs are in date and signed by tls_ca, "
                                + "and that their gateway ports can be reached.",
                            (false, true) => "They do not use TLS, and this client does.",
                            _ => "Check that their address and gateway ports can be reached from here.",
                        }
                );
            }

            return new RemoteSiloPool(host, registry, gateways);
        }
        catch
        {
            host?.Dispose();
            await registry.DisposeAsync();
            throw;
        }
    }

    public override async Task<IReadOnlyList<SiloInfo>> Ready(CancellationToken cancellation)
    {
        for (var start = Stopwatch.GetTimestamp(); ; )
        {
            if (Available is [_, ..] available)
            {
                return available;
            }

            lastError = "none is left";
            GiveUpIfSilentSince(start);
            await Task.Delay(Pause, cancellation);
        }
    }

    /// <summary>
    /// A reply can be lost with the gateway that carries it, so the call is made again, with a timeout that doubles,
    /// while its silos are there.
    /// </summary>
    public override async Task<T> Call<T>(
        IReadOnlyList<SiloInfo> hosts,
        Func<Task<T>> call,
        CancellationToken cancellation
    )
    {
        var start =
            Volatile.Read(ref setbacks) < MaxSetbacks
                ? Stopwatch.GetTimestamp()
                : throw new ClusterException(
                    $"The work in hand was lost {MaxSetbacks} times in a row; "
                        + $"check the silos' memory and logs. The last cause: {lastError}"
                );
        for (var patience = TimeSpan.FromSeconds(4); ; patience *= 2)
        {
            var reply = call();
            var clock = Stopwatch.StartNew();
            reply.Ignore();
            while (clock.Elapsed < patience)
            {
                await ((Task)reply)
                    .WaitAsync(Pause, cancellation)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                cancellation.ThrowIfCancellationRequested();
                if (reply.IsCompleted)
                {
                    var value = await reply;
                    Volatile.Write(ref lastAnswer, Stopwatch.GetTimestamp());
                    return value;
                }

                if (hosts.FirstOrDefault(silo => Live.All(other => other.Address != silo.Address)) is { } gone)
                {
                    throw new LostWorkException($"The silo {gone.Name} has fallen silent.");
                }
            }

            GiveUpIfSilentSince(start);
        }
    }

    public override bool MayRetry(Exception error, CancellationToken cancellation)
    {
        // A stopping silo can fail in any way, but so can a fault in the model, and that would fail everywhere.
        var isLoss = error is LostWorkException or OrleansException or TimeoutException or OperationCanceledException;
        if (
            cancellation.IsCancellationRequested
            || error is InputException or ViolationException or ClusterException
            || (!isLoss && Interlocked.Increment(ref unexpectedErrors) > MaxUnexpectedErrors)
        )
        {
            return false;
        }

        if (Stopwatch.GetElapsedTime(Volatile.Read(ref lastSetback)) > OneSetback)
        {
            Volatile.Write(ref lastSetback, Stopwatch.GetTimestamp());
            Interlocked.Increment(ref setbacks);
        }

        lastError = error.Message.Split('\n')[0];
        Instrumentation.Lost(lastError);
        return true;
    }

    public override void NoteProgress() => Volatile.Write(ref setbacks, 0);

    public override void Keep(string lane) => lanes[lane] = true;

    public override Task Release(string lane, IEnumerable<SiloInfo> hosts)
    {
        lanes.TryRemove(lane, out _);
        var release = base.Release(lane, hosts.Where(silo => Live.Any(other => other.Address == silo.Address)));
        releases[release] = true;
        return release.ContinueWith(done => releases.TryRemove(done, out _), TaskScheduler.Default);
    }

    public override async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await Task.WhenAll([watching, .. releases.Keys])
            .WaitAsync(TimeSpan.FromSeconds(2))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await host.StopAsync(stop.Token)
            .WaitAsync(TimeSpan.FromSeconds(2))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
        await registry.DisposeAsync();
    }

    private static IHost NewHost(
        ClusterFile file,
        Action<Orleans.Connections.Security.TlsOptions>? tls,
        RegistryGateways gateways
    )
    {
        var builder = SiloSetup.NewHost();
        builder.UseOrleansClient(client =>
        {
            var attempts = 0;
            client
                .Configure<ClusterOptions>(options =>
                {
                    options.ClusterId = file.ClusterId;
                    options.ServiceId = SiloHost.ServiceId;
                })
                .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(1))
                .Configure<ConnectionOptions>(options => options.OpenConnectionTimeout = TimeSpan.FromSeconds(3))
                .UseConnectionRetryFilter(
                    (_, token) =>
                        Task.Delay(TimeSpan.FromSeconds(1), token)
                            .ContinueWith(_ => ++attempts < 3, TaskScheduler.Default)
                )
                .AddStudyServices()
                .Services.AddSingleton<Orleans.Messaging.IGatewayListProvider>(gateways);
            _ = tls is null ? client : client.UseTls(tls);
        });
        return builder.Build();
    }

    private void GiveUpIfSilentSince(long start)
    {
        if (Stopwatch.GetElapsedTime(Math.Max(start, Volatile.Read(ref lastAnswer))) > LongestSilence)
        {
            throw new ClusterException($"No silo has done any work for {LongestSilence.TotalSeconds} s: {lastError}");
        }
    }

    /// <summary>
    /// Follows the registry, and renews the lanes. While Redis is away, and just after, the silos stay as they were.
    /// </summary>
    private async Task Watch()
    {
        var sinceOutage = default(Stopwatch);
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(500));
        while (await timer.WaitForNextTickAsync(stop.Token))
        {
            Array.ForEach(lanes.IsEmpty ? [] : gateways.Silos, silo =>
                Task.Run(() => CallLeaseGrain(silo, lease => lease.Renew([.. lanes.Keys]))).Ignore()
            );
            try
            {
                SiloInfo[] present =
                [
                    .. (await registry.ListSilos()).Where(silo => silo.Version == Summary.ProductVersion),
                ];
                gateways.Silos =
                    present.Length < Live.Count && sinceOutage?.Elapsed < TimeSpan.FromSeconds(3)
                        ? gateways.Silos
                        : present;
            }
            catch (Exception error) when (SiloRegistry.IsOutage(error))
            {
                sinceOutage = Stopwatch.StartNew();
            }
        }
    }
}
