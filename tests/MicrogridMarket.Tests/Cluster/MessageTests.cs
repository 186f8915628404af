using System.Collections.Concurrent;
using MicrogridMarket.Cluster;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies;
using Orleans.TestingHost;

namespace MicrogridMarket.Tests.Cluster;

/// <summary>Two silos in this process, with a filter that counts their calls or loses them.</summary>
[Trait(Suite.Name, Suite.Slow)]
public class MessageTests
{
    private static readonly Scenario Town = ScenarioReader
        .Load(Paths.InRepository("scenarios/congested-feeder"), ["monte_carlo.runs=64"])
        .Scenario;

    [Fact]
    public async Task Planning_outlives_a_lost_call_and_a_lost_reply()
    {
        var calls = new ConcurrentDictionary<string, int>();
        async Task LoseSome(IOutgoingGrainCallContext context)
        {
            var call = (
                context.InterfaceMethod.Name,
                calls.AddOrUpdate(context.InterfaceMethod.Name, 1, (_, count) => count + 1)
            );
            await (call is (nameof(IMicrogridGrain.Propose), 3) ? Task.Delay(Timeout.Infinite) : context.Invoke());
            await (call is (nameof(IMicrogridGrain.Commit), 2) ? Task.Delay(Timeout.Infinite) : Task.CompletedTask);
        }

        await AssertSameAsInProcess(Town, silo => silo.AddOutgoingGrainCallFilter(LoseSome));

        Assert.True(calls[nameof(IMicrogridGrain.Propose)] > 3 && calls[nameof(IMicrogridGrain.Commit)] > 2);
    }

    [Fact]
    public async Task Each_plan_travels_once_to_each_silo_however_many_lanes_it_has()
    {
        var arrivals = new ConcurrentBag<(string Silo, int Microgrid)>();
        var lanes = new ConcurrentDictionary<GrainId, bool>();
        Task Count(IIncomingGrainCallContext context)
        {
            var arguments = Enumerable
                .Range(0, context.Request.GetArgumentCount())
                .Select(context.Request.GetArgument)
                .ToList();
            Assert.Empty(arguments.OfType<Plan>());
            foreach (var piece in arguments.OfType<StockPiece>())
            {
                Enumerable
                    .Range(piece.First, piece.Plans.Length)
                    .ToList()
                    .ForEach(i => arrivals.Add((context.TargetId.Key.ToString(), i)));
            }

            if (arguments.OfType<Batch[]>().Any())
            {
                lanes[context.TargetId] = true;
            }

            return context.Invoke();
        }

        await AssertSameAsInProcess(Town, silo => silo.AddIncomingGrainCallFilter(Count));

        Assert.Equal(8, lanes.Count);
        Assert.Equal(2 * Town.Microgrids.Count, arrivals.Count);
        Assert.Distinct(arrivals);
    }

    private static async Task AssertSameAsInProcess(Scenario scenario, Action<ISiloBuilder> configure)
    {
        using var scratch = new Scratch();
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) => configure(silo.AddMicrogridMarket(cores: 4)));
        builder.ConfigureClient(client => client.AddMicrogridMarket());
        await using var cluster = builder.Build();
        await cluster.DeployAsync();
        await using var onGrains = await GrainRunner.ConnectAsync(cluster.Client);
        await using var plain = StudyRunner.InProcess();

        await onGrains
            .RunAsync(scenario, new RunSettings { Folder = scratch["grains"] })
            .WaitAsync(TimeSpan.FromMinutes(3));
        await plain.RunAsync(scenario, new RunSettings { Folder = scratch["plain"] });

        Csv.AssertSameBytes(scratch["plain"], scratch["grains"]);
    }
}
