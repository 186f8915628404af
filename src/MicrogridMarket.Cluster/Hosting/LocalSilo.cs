using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>
/// A silo inside this process. It listens on a free loopback port, has no gateway, and reads no configuration.
/// </summary>
internal sealed class LocalSilo(IHost host) : SiloPool(host.Services.GetRequiredService<IGrainFactory>())
{
    private const int MaxAttempts = 5;

    public override IReadOnlyList<SiloInfo> Live { get; } =
    [
        new(
            host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress.ToParsableString(),
            Environment.ProcessorCount
        ),
    ];

    public static async Task<LocalSilo> Start(Catalog catalog)
    {
        for (var attempt = 1; ; attempt++)
        {
            var builder = SiloSetup.NewHost();
            builder.UseOrleans(silo =>
                silo.UseLocalhostClustering(
                        SiloSetup.FreePort(IPAddress.Loopback),
                        gatewayPort: 0,
                        clusterId: Guid.NewGuid().ToString("N")
                    )
                    .AddStudyServices(catalog, _ => new SiloWorkload("local", Environment.ProcessorCount))
            );
            var host = builder.Build();
            try
            {
                await host.StartAsync();
                return new LocalSilo(host);
            }
            catch (Exception error) when (attempt < MaxAttempts && error.GetBaseException() is SocketException)
            {
                // Another process took the port between the probe and the start.
                host.Dispose();
            }
        }
    }

    /// <summary>Stops at once: the grains hold nothing that is worth saving.</summary>
    public override async ValueTask DisposeAsync()
    {
        await host.StopAsync(new CancellationToken(canceled: true))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }
}
