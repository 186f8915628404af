using System.Diagnostics;
using System.Net;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Studies.Execution;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Dashboard;

namespace MicrogridMarket.Cluster.Remote;

/// <summary>
/// One life of a cluster's node: from joining until it is told to stop, or finds that the cluster has gone on without
/// it.
/// </summary>
internal sealed class SiloHost(ClusterFile file, Catalog catalog, Exporters exporters, SiloRegistry registry)
    : IFatalErrorHandler
{
    public const string ServiceId = "mgmarket";

    private static readonly TimeSpan LongestDrain = TimeSpan.FromSeconds(30);

    // A silo that cannot reach its peers says so after the first of these times, and gives up after the second.
    private static readonly TimeSpan QuietJoin = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestJoin = TimeSpan.FromSeconds(30);

    // No call of a silo's takes long, but Orleans would remember one whose reply is lost for as long as it may wait.
    private static readonly TimeSpan LongestCall = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LongestSystemCall = TimeSpan.FromSeconds(8);

    // Orleans' own table is checked at every so many heartbeats.
    private const int HeartbeatsForATableCheck = 3;

    private readonly OpenConnections connections = new();
    private int heartbeats;
    private volatile bool isReady;
    private volatile string? expulsion;

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    /// <summary>Orleans would end the process, as when it wakes from a freeze to find itself declared dead.</summary>
    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        expulsion = "the other silos have declared it dead";

    /// <summary>Returns why it must join again, or null once it has drained.</summary>
    public async Task<string?> Serve(Action<SiloInfo> onReady, Action<string> warn, CancellationToken stop)
    {
        var address = file.SiloAddress();
        var tls = Certificates.TlsFor(file);
        var port = file.SiloPort ?? SiloSetup.FreePort(address);
        var gateway = file.GatewayPort ?? SiloSetup.FreePort(address);
        var cores = file.Cores ?? Environment.ProcessorCount;
        var work = new SiloWorkload(file.SiloName ?? new IPEndPoint(address, port).ToString(), cores);

        using var host = Build(silo =>
        {
            silo.Configure<SiloConnectionOptions>(connections.Follow);
            silo.ConfigureEndpoints(address, port, gateway).AddStudyServices(catalog, _ => work);
            Join(tls is null ? silo : silo.UseTls(tls));
        });
        await Start(host, tls is not null, warn, stop);
        Instrumentation.Joined(work.Name);
        var self = new SiloInfo(
            host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress.ToParsableString(),
            cores
        )
        {
            Name = work.Name,
            GatewayPort = gateway,
            UsesTls = tls is not null,
        };
        await registry.Heartbeat(self);
        isReady = true;
        onReady(self);

        // While it drains, clients finish what it has in hand and release their lanes.
        var draining = default(Stopwatch);
        var memory = new MemoryKeeper(work);
        while (expulsion is null && (draining is null || (work.Load.Lanes > 0 && draining.Elapsed < LongestDrain)))
        {
            await Task.Delay(TimeSpan.FromSeconds(draining is null ? 1 : 0.25), draining is null ? stop : default)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            draining = draining ?? (stop.IsCancellationRequested ? Stopwatch.StartNew() : null);
            isReady = !stop.IsCancellationRequested;
            work.ReleaseOlderThan(TimeSpan.FromSeconds(file.LeaseSeconds));
            var (studies, lanes, grains) = work.Load;
            memory.Check();
            await Heartbeat(
                host.Services,
                self with
                {
                    IsDraining = draining is not null,
                    Studies = studies,
                    Lanes = lanes,
                    Grains = grains,
                    MemoryBytes = Environment.WorkingSet,
                }
            );
        }

        isReady = false;
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(expulsion is null ? 15 : 1));
        await registry.Leave(self.Address).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await host.StopAsync(deadline.Token)
            .WaitAsync(TimeSpan.FromSeconds(expulsion is null ? 20 : 3), CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // A silo that cannot stop in good order leaves these open. Its clients would then go on talking to it, and not
        // to its successor on the same port.
        connections.AbortAll();
        return stop.IsCancellationRequested ? null : expulsion;
    }

    /// <summary>Orleans lets a silo join only once it has reached every active one.</summary>
    /// <exception cref="ClusterException">It cannot.</exception>
    private async Task Start(IHost host, bool usesTls, Action<string> warn, CancellationToken stop)
    {
        var peers = await registry.ListSilos();
        string Trouble() =>
            $"This silo cannot reach the others of the cluster '{file.ClusterId}'"
            + (peers.Length == 0 ? ". " : $" ({string.Join(", ", peers.Select(peer => peer.Name))}). ")
            + Certificates.Advice(peers.FirstOrDefault()?.UsesTls ?? usesTls, usesTls, "silo");
        if (peers.Length > 0 && Array.TrueForAll(peers, peer => peer.UsesTls != usesTls))
        {
            throw new ClusterException(Trouble());
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(LongestJoin);
        var starting = host.StartAsync(deadline.Token).WaitAsync(deadline.Token);
        await starting.WaitAsync(QuietJoin, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!starting.IsCompleted && peers.Length > 0 && !stop.IsCancellationRequested)
        {
            warn($"{Trouble()} It tries for {LongestJoin.TotalSeconds} s in all.");
        }

        try
        {
            await starting;
        }
        catch (Exception) when (deadline.IsCancellationRequested && !stop.IsCancellationRequested)
        {
            throw new ClusterException(Trouble());
        }
    }

    /// <summary>Whether Orleans' table in Redis is older than the one that this silo has already seen.</summary>
    private static async Task<bool> HasTableGoneBack(IServiceProvider services)
    {
        var seen = services.GetRequiredService<IClusterMembershipService>().CurrentSnapshot.Version.Value;
        return (await services.GetRequiredService<IMembershipTable>().ReadAllAsync(CancellationToken.None))
                .Version
                .Version < seen;
    }

    private async Task Heartbeat(IServiceProvider services, SiloInfo self)
    {
        try
        {
            // Orleans may set the expulsion during these waits.
            if (
                !await registry.Heartbeat(self)
                || (++heartbeats % HeartbeatsForATableCheck == 0 && await HasTableGoneBack(services))
            )
            {
                expulsion ??= "Redis has lost the cluster's table, or gone back to an older one";
            }
        }
        catch (Exception error)
            when (SiloRegistry.IsOutage(error) || error is Orleans.Clustering.Redis.RedisClusteringException)
        {
            // Work goes on without Redis; only changes of membership wait for it.
        }
    }

    /// <summary>
    /// Orleans' own timings take a minute to notice a death. A false alarm here costs only some work done twice.
    /// </summary>
    private void Join(ISiloBuilder silo)
    {
        silo.Configure<ClusterOptions>(options =>
            {
                options.ClusterId = file.ClusterId;
                options.ServiceId = ServiceId;
            })
            .UseRedisClustering(options => options.ConfigurationOptions = SiloRegistry.OptionsFor(file))
            .Configure<SiloMessagingOptions>(options =>
            {
                options.ResponseTimeout = LongestCall;
                options.SystemResponseTimeout = LongestSystemCall;
            })
            .Configure<ClusterMembershipOptions>(options =>
            {
                options.ProbeTimeout = TimeSpan.FromSeconds(1.5);
                options.MinProbeTimeout = TimeSpan.FromSeconds(1.5);
                options.MaxProbeTimeout = TimeSpan.FromSeconds(2);
                options.NumMissedProbesLimit = 3;
                options.NumVotesForDeathDeclaration = 1;
                options.TableRefreshTimeout = TimeSpan.FromSeconds(3);
                options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
                options.DefunctSiloExpiration = TimeSpan.FromHours(1);
                options.DefunctSiloCleanupPeriod = TimeSpan.FromHours(1);
            })
            .Services.AddSingleton<IFatalErrorHandler>(this);
        exporters.AddLogs(silo.Services);
        _ = file.Dashboard ? silo.AddDashboard() : silo;
    }

    private IHost Build(Action<ISiloBuilder> configure)
    {
        if (file.HttpPort is not { } port)
        {
            var plain = SiloSetup.NewHost();
            return plain.UseOrleans(configure).Build();
        }

        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(server => server.Listen(ClusterFile.Resolve("http_address", file.HttpAddress), port));
        builder.Services.AddRouting().LeaveSignalsToCaller();
        builder.UseOrleans(configure);
        var app = builder.Build();
        app.MapGet("/health/live", context => context.Response.WriteAsync("live\n"));
        app.MapGet("/health/ready", context =>
        {
            context.Response.StatusCode = isReady ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            return context.Response.WriteAsync(isReady ? "ready\n" : "not ready\n");
        });
        if (file.Prometheus)
        {
            app.MapPrometheusScrapingEndpoint(
                "/metrics",
                exporters.Metrics,
                configureBranchedPipeline: null,
                optionsName: null
            );
        }

        if (file.Dashboard)
        {
            app.MapOrleansDashboard("/dashboard");
        }

        return app;
    }
}
