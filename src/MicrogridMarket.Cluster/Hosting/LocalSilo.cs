using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>A silo inside this process. It listens on a free loopback port, has no gateway, and reads no configuration.</summary>
internal sealed class LocalSilo(IHost host) : IAsyncDisposable
{
    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    public static async Task<LocalSilo> Start(Catalog catalog)
    {
        for (var attempt = 1; ; attempt++)
        {
            var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { DisableDefaults = true });
            builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
            builder.UseOrleans(silo => silo
                .UseLocalhostClustering(FreePort(), gatewayPort: 0, clusterId: Guid.NewGuid().ToString("N"))
                .AddMicrogridMarket(catalog));
            var host = builder.Build();
            try
            {
                await host.StartAsync();
                return new LocalSilo(host);
            }
            catch (Exception error) when (attempt < 5 && error.GetBaseException() is SocketException)
            {
                // Another process took the port between the probe and the start.
                host.Dispose();
            }
        }
    }

    /// <summary>Stops at once: the grains hold nothing that is worth saving.</summary>
    public async ValueTask DisposeAsync()
    {
        await host.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>Leaves Ctrl+C to the program that started the silo.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
