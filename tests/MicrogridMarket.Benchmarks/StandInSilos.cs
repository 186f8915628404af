using System.Collections.Concurrent;
using System.Net;
using MicrogridMarket.Cluster;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Cluster.Remote;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;
using MicrogridMarket.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Serialization.Invocation;

namespace MicrogridMarket.Benchmarks;

/// <summary>
/// Silos that answer each job of fleet-100 at once, with the results of an earlier job of its size. Each is a real
/// Orleans host with its own gateway, and all share this process.
/// </summary>
internal sealed class StandInSilos : IIncomingGrainCallFilter
{
    public const string Command = "stand-ins";
    public const int Count = 64;

    private readonly Plan[] plans = Fleet.Hundred.Planned().Result.Plans;
    private readonly ConcurrentDictionary<(string Study, string Silo), int> stocked = [];
    private readonly ConcurrentDictionary<(int Runs, Keep? Rows), Lazy<Task<DigestMessage>>> ready = [];
    private DigestLayout? layout;

    /// <summary>Serves until the process is ended.</summary>
    public static async Task Serve(string clusterFile)
    {
        var file = ClusterFile.Read(clusterFile);
        var filter = new StandInSilos();
        var silos = new List<SiloInfo>();
        while (silos.Count < Count)
        {
            silos.Add(await filter.Start(file.ClusterId));
        }

        await using var registry = await SiloRegistry.Open(file);
        await Task.WhenAll(silos.Select(registry.Heartbeat));
        Console.WriteLine("ready");
        while (true)
        {
            await Task.Delay(SiloPool.Tick);
            await Task.WhenAll(silos.Select(registry.Heartbeat));
        }
    }

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        object? Argument(int k) => context.Request.GetArgument(k);
        (string, string) Stock() => ((string)Argument(0)!, context.TargetId.Key.ToString());
        switch (context.InterfaceMethod.Name)
        {
            case nameof(ILeaseGrain.CountStock):
                context.Response = Response.FromResult(stocked.GetValueOrDefault(Stock()));
                break;
            case nameof(ILeaseGrain.AddStock) when Argument(1) is StockPiece piece:
                layout = piece.Layout ?? layout;
                context.Response = Response.FromResult(stocked[Stock()] = piece.First + piece.Plans.Length);
                break;
            case nameof(IMarketOperatorGrain.Run) when context.Grain is IMarketOperatorGrain:
                context.Response = Response.FromResult(
                    new Finished<DigestMessage>(await ResultOf((Batch[])Argument(1)!))
                );
                break;
            case var _ when context.Grain is ILeaseGrain:
                context.Response = Response.Completed;
                break;
            default:
                await context.Invoke();
                break;
        }
    }

    private async Task<DigestMessage> ResultOf(Batch[] job)
    {
        async Task<DigestMessage> Run() =>
            DigestMessage.Of(
                await RunDigest.Of(
                    job,
                    DirectTrader.MarketFor(Fleet.Hundred, plans).Run,
                    Fleet.Hundred.Timeline,
                    layout!
                )
            );
        var earlier = await ready
            .GetOrAdd((job.Sum(batch => batch.Runs), layout!.Rows), _ => new(() => Task.Run(Run)))
            .Value;
        return earlier with { FirstRun = job[0].FirstRun };
    }

    /// <summary>Each is a cluster by itself, so it answers whatever reaches its gateway.</summary>
    private async Task<SiloInfo> Start(string clusterId)
    {
        var port = SiloSetup.FreePort(IPAddress.Loopback);
        var gateway = SiloSetup.FreePort(IPAddress.Loopback);
        var builder = SiloSetup.NewHost();
        builder.UseOrleans(silo =>
            silo.UseLocalhostClustering(port, gateway, serviceId: SiloHost.ServiceId, clusterId: clusterId)
                .AddMicrogridMarket(cores: 1)
                .AddIncomingGrainCallFilter(this)
        );
        var host = builder.Build();
        await host.StartAsync();
        var address = host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;
        return new SiloInfo(address.ToParsableString(), Cores: 1) { GatewayPort = gateway };
    }
}
