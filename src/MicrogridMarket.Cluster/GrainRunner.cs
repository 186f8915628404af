using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cluster;

/// <summary>Makes a <see cref="StudyRunner"/> that does its work on Orleans grains.</summary>
public static class GrainRunner
{
    /// <summary>Starts a silo inside this process, or joins a cluster, as the tool does.</summary>
    /// <param name="catalog">The kinds that scenarios may use. A cluster's silos need the same ones.</param>
    /// <param name="clusterFile">The cluster to join, if any.</param>
    /// <param name="cancellation">Stops the attempt.</param>
    public static async Task<StudyRunner> StartAsync(
        Catalog? catalog = null,
        string? clusterFile = null,
        CancellationToken cancellation = default
    ) => new(await GrainExecutor.Connect(clusterFile, catalog ?? Catalog.Default, mayBeTraced: true, cancellation));

    /// <summary>
    /// Uses a cluster that you host yourself, with the silos that are active now. The silos and the client need
    /// <c>AddMicrogridMarket</c>. Work that is lost with a silo is not done again, and the study then fails.
    /// </summary>
    /// <param name="client">A connected client. It stays yours to stop.</param>
    /// <param name="catalog">The kinds that the silos were given.</param>
    public static async Task<StudyRunner> ConnectAsync(IGrainFactory client, Catalog? catalog = null)
    {
        ArgumentNullException.ThrowIfNull(client);
        return new(new GrainExecutor(await HostedSiloPool.Discover(client), catalog ?? Catalog.Default));
    }

    /// <summary>
    /// Lets a silo serve studies. A solve has no time limit, so this also lifts the silo's limits on the time and the
    /// size of a call.
    /// </summary>
    /// <param name="silo">Its builder.</param>
    /// <param name="catalog">The kinds that scenarios may use.</param>
    /// <param name="cores">How many cores it offers. The default is all.</param>
    public static ISiloBuilder AddMicrogridMarket(this ISiloBuilder silo, Catalog? catalog = null, int? cores = null)
    {
        ArgumentNullException.ThrowIfNull(silo);
        var offered = cores ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(offered, nameof(cores));
        return silo.AddStudyServices(catalog ?? Catalog.Default, details => new SiloWorkload(details.Name, offered));
    }

    /// <summary>Lets a client exchange a study's messages with the silos.</summary>
    public static IClientBuilder AddMicrogridMarket(this IClientBuilder client)
    {
        ArgumentNullException.ThrowIfNull(client);
        return client.AddStudyServices();
    }
}
