using System.Net;
using System.Net.Sockets;
using MicrogridMarket.Cluster.Messages;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Serialization.Configuration;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>What every silo and client needs, wherever it runs.</summary>
internal static class SiloSetup
{
    /// <summary>
    /// A solve has no time limit, so neither may the call that waits for it. A call between silos ends when either is
    /// declared dead.
    /// </summary>
    public static readonly TimeSpan LongestStudy = TimeSpan.FromDays(20);

    private const int LargestMessage = 1 << 30;

    // A client polls, so it can wait far less long for any one reply.
    private static readonly TimeSpan LongestClientCall = TimeSpan.FromMinutes(5);

    public static ISiloBuilder AddStudyServices(
        this ISiloBuilder silo,
        Catalog catalog,
        Func<ILocalSiloDetails, SiloWorkload> newWorkload,
        bool mayBeTraced = true
    )
    {
        silo.Services.AddSingleton(catalog)
            .AddSingleton(services => newWorkload(services.GetRequiredService<ILocalSiloDetails>()))
            .AddMessages();
        return (mayBeTraced ? silo.AddActivityPropagation() : silo).Configure<SiloMessagingOptions>(options =>
        {
            options.ResponseTimeout = LongestStudy;
            options.MaxRequestProcessingTime = LongestStudy;
            options.MaxMessageBodySize = LargestMessage;
        });
    }

    public static IClientBuilder AddStudyServices(this IClientBuilder client)
    {
        client.Services.AddMessages();
        return client
            .AddActivityPropagation()
            .Configure<ClientMessagingOptions>(options =>
            {
                options.ResponseTimeout = LongestClientCall;
                options.MaxMessageBodySize = LargestMessage;
            });
    }

    /// <summary>
    /// A builder for a host that reads no configuration, and leaves Ctrl+C to the program that starts it.
    /// </summary>
    public static HostApplicationBuilder NewHost()
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { DisableDefaults = true });
        builder.Services.LeaveSignalsToCaller();
        return builder;
    }

    public static void LeaveSignalsToCaller(this IServiceCollection services) =>
        services.AddSingleton<IHostLifetime, CallersLifetime>();

    public static int FreePort(IPAddress address)
    {
        using var probe = new TcpListener(address, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private static void AddMessages(this IServiceCollection services) =>
        services
            .AddModelSerialization()
            .Configure<TypeManifestOptions>(options => options.AddAllowedAssembly(typeof(Catalog).Assembly))
            .Configure<ExceptionSerializationOptions>(options =>
                options.SupportedNamespacePrefixes.Add(nameof(MicrogridMarket))
            );

    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
