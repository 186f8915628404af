using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Serialization.Configuration;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>What every silo and client needs, wherever it runs.</summary>
internal static class SiloSetup
{
    /// <summary>A solve has no time limit, so neither may the call that waits for it. A call between silos ends when either is declared dead.</summary>
    public static readonly TimeSpan LongestStudy = TimeSpan.FromDays(20);

    private const int LargestMessage = 1 << 30;

    public static ISiloBuilder AddMicrogridMarket(this ISiloBuilder silo, Catalog catalog, SiloWorkload work)
    {
        silo.Services.AddSingleton(catalog).AddSingleton(work).AddMicrogridMessages();
        return silo.Configure<SiloMessagingOptions>(options =>
            (options.ResponseTimeout, options.MaxRequestProcessingTime, options.MaxMessageBodySize) = (LongestStudy, LongestStudy, LargestMessage));
    }

    public static IServiceCollection AddMicrogridMessages(this IServiceCollection services) => services
        .AddSingleton<IHostLifetime, CallersLifetime>()
        .Configure<ClientMessagingOptions>(options => (options.ResponseTimeout, options.MaxMessageBodySize) = (TimeSpan.FromMinutes(5), LargestMessage))
        .Configure<TypeManifestOptions>(options => options.AddAllowedAssembly(typeof(Catalog).Assembly))
        .Configure<ExceptionSerializationOptions>(options => options.SupportedNamespacePrefixes.Add(nameof(MicrogridMarket)));

    public static int FreePort(IPAddress address)
    {
        using var probe = new TcpListener(address, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>Leaves Ctrl+C to the program that started the host.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
