using System.Diagnostics;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Studies.Execution;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Connections.Security;

namespace MicrogridMarket.Cluster.Remote;

/// <summary>Connects a client to a cluster, or says why it cannot.</summary>
internal static class ClusterClient
{
    private const int ConnectAttempts = 3;
    private static readonly TimeSpan LongestConnect = TimeSpan.FromSeconds(8);

    /// <exception cref="ClusterException">
    /// It says whether Redis, the silos, their version or TLS is at fault.
    /// </exception>
    public static async Task<(IHost Host, SiloRegistry Registry, RegistryGateways Gateways)> Connect(
        ClusterFile file,
        CancellationToken cancellation
    )
    {
        var tls = Certificates.TlsFor(file);
        var waited = Stopwatch.StartNew();
        var registry = await SiloRegistry.OpenPatiently(file, cancellation);
        var host = default(IHost);
        try
        {
            var silos = await registry.ListSilos();
            while (silos.Length == 0 && waited.Elapsed.TotalSeconds < file.WaitSeconds)
            {
                await Task.Delay(SiloPool.Pause, cancellation);
                silos = await registry.ListSilos();
            }

            Check(silos, file, registry);
            var gateways = new RegistryGateways(silos);
            for (var attempt = 1; ; attempt++)
            {
                host = NewHost(file, tls, gateways);
                try
                {
                    await host.StartAsync(cancellation).WaitAsync(LongestConnect, cancellation);
                    return (host, registry, gateways);
                }
                catch (TimeoutException) when (attempt == 1)
                {
                    // Orleans' first call may have been lost with its connection.
                    host.Dispose();
                    gateways.Silos = await registry.ListSilos();
                }
                catch (Exception error)
                    when (error is OrleansException or TimeoutException or IOException or OperationCanceledException
                        && !cancellation.IsCancellationRequested
                    )
                {
                    throw new ClusterException(
                        $"No silo of the cluster '{file.ClusterId}' accepted this client. "
                            + Certificates.Advice(silos[0].UsesTls, tls is not null, "gateway")
                    );
                }
            }
        }
        catch (Exception error)
        {
            host?.Dispose();
            await registry.DisposeAsync();
            if (SiloRegistry.IsOutage(error) && !cancellation.IsCancellationRequested)
            {
                throw new ClusterException($"Redis at {registry.Endpoints} has stopped answering.");
            }

            throw;
        }
    }

    private static void Check(SiloInfo[] silos, ClusterFile file, SiloRegistry registry)
    {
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
    }

    private static IHost NewHost(ClusterFile file, Action<TlsOptions>? tls, RegistryGateways gateways)
    {
        var builder = SiloSetup.NewHost();
        var connections = new OpenConnections();
        builder.Services.AddSingleton(connections).Configure<ClientConnectionOptions>(connections.Follow);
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
                            .ContinueWith(_ => ++attempts < ConnectAttempts, TaskScheduler.Default)
                )
                .AddStudyServices()
                .Services.AddSingleton<Orleans.Messaging.IGatewayListProvider>(gateways);
            _ = tls is null ? client : client.UseTls(tls);
        });
        return builder.Build();
    }
}
