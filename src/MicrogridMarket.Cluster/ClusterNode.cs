using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Remote;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Cluster;

/// <summary>Runs a node of a cluster.</summary>
public static class ClusterNode
{
    /// <summary>
    /// Does what <c>mgmarket silo</c> does. Studies with kinds of your own need silos that have
    /// them too.
    /// </summary>
    /// <param name="clusterFile">The cluster's settings.</param>
    /// <param name="catalog">The kinds that scenarios may name.</param>
    /// <param name="stop">Makes it drain and leave.</param>
    /// <exception cref="InputException">The settings cannot be used.</exception>
    public static Task RunAsync(string clusterFile, Catalog catalog, CancellationToken stop) =>
        Run(clusterFile, catalog, telemetry: null, _ => { }, _ => { }, stop);

    internal static async Task Run(
        string clusterFile,
        Catalog catalog,
        TelemetryTarget? telemetry,
        Action<SiloInfo> onReady,
        Action<string> warn,
        CancellationToken stop
    )
    {
        var file = ClusterFile.Read(clusterFile);
        _ = file.SiloAddress();
        using var exporters = new Exporters("mgmarket-silo", telemetry, warn, file.Prometheus);
        await using var registry = await SiloRegistry.OpenPatiently(file, stop);
        for (var hasServed = false; !stop.IsCancellationRequested; hasServed = true)
        {
            try
            {
                if (await new SiloHost(file, catalog, exporters, registry).Serve(onReady, warn, stop) is { } reason)
                {
                    warn($"This silo joins again, because {reason}.");
                }
            }
            catch (Exception error) when (hasServed && error is not InputException)
            {
                // Other messages may quote the settings of Redis.
                var cause = error is ClusterException ? error.Message : $"{error.GetBaseException().GetType().Name}.";
                warn($"This silo could not join again, and keeps trying: {cause}");
                await Task.Delay(TimeSpan.FromSeconds(2), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (Exception error) when (error.GetBaseException() is System.Net.Sockets.SocketException cause)
            {
                throw new InputException(
                    $"{clusterFile}: the silo cannot listen on its address and ports: {cause.Message}"
                );
            }
        }
    }
}
