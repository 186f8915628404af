using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Statistics;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>
/// A silo inside this process. It opens no port, and reads no configuration.
/// </summary>
internal sealed class LocalSilo(IHost host) : SiloPool(host.Services.GetRequiredService<IGrainFactory>())
{
    // It is only part of the silo's name.
    private const int NominalPort = 11111;

    // Each core has a lane, with a grain for each microgrid. More grains than this are only found more slowly.
    private const int CachedGrainsPerCore = 32_000;

    public override IReadOnlyList<SiloInfo> Live { get; } =
    [
        new(
            host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress.ToParsableString(),
            Environment.ProcessorCount
        ),
    ];

    /// <param name="catalog">The kinds that scenarios may use.</param>
    /// <param name="mayBeTraced">With false, grain calls carry no trace, which makes them cheaper.</param>
    public static async Task<LocalSilo> Start(Catalog catalog, bool mayBeTraced)
    {
        var builder = SiloSetup.NewHost();
        builder.UseOrleans(silo =>
            silo.UseLocalhostClustering(NominalPort, gatewayPort: 0, clusterId: Guid.NewGuid().ToString("N"))
                .AddStudyServices(catalog, _ => new SiloWorkload("local", Environment.ProcessorCount), mayBeTraced)
        );

        // By default, the start would clear room for the addresses of a million grains.
        builder.Services.Configure<GrainDirectoryOptions>(options =>
            options.CacheSize = CachedGrainsPerCore * Environment.ProcessorCount
        );
        builder.Services.AddSingleton<IEnvironmentStatisticsProvider, NoLoadStatistics>();
        NoListener.ReplaceSockets(builder.Services);
        var host = builder.Build();
        await host.StartAsync();
        return new LocalSilo(host);
    }

    /// <summary>Stops at once: the grains hold nothing that is worth saving.</summary>
    public override async ValueTask DisposeAsync()
    {
        await host.StopAsync(new CancellationToken(canceled: true))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }
}
