using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Serialization.Configuration;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>What every silo and client needs, wherever it runs.</summary>
internal static class SiloSetup
{
    /// <summary>A solve has no time limit, so neither may the call that waits for it.</summary>
    public static readonly TimeSpan LongestStudy = TimeSpan.FromDays(20);

    public static ISiloBuilder AddMicrogridMarket(this ISiloBuilder silo, Catalog catalog)
    {
        silo.Services.AddSingleton(catalog).AddSingleton<SolverThreads>().AddMicrogridMessages();
        return silo.Configure<SiloMessagingOptions>(options => (options.ResponseTimeout, options.MaxRequestProcessingTime) = (LongestStudy, LongestStudy));
    }

    public static IServiceCollection AddMicrogridMessages(this IServiceCollection services) => services
        .Configure<ClientMessagingOptions>(options => options.ResponseTimeout = LongestStudy)
        .Configure<TypeManifestOptions>(options => options.AddAllowedAssembly(typeof(Catalog).Assembly))
        .Configure<ExceptionSerializationOptions>(options => options.SupportedNamespacePrefixes.Add(nameof(MicrogridMarket)));
}
