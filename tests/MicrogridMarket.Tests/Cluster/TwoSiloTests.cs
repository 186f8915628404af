using MicrogridMarket.Cluster;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;
using Orleans.TestingHost;

namespace MicrogridMarket.Tests.Cluster;

public sealed class TwoSiloTests : IAsyncLifetime
{
    private InProcessTestCluster cluster;

    public Task InitializeAsync()
    {
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) => silo.AddMicrogridMarket(Catalog.Default));
        builder.ConfigureClient(client => client.Services.AddMicrogridMessages());
        cluster = builder.Build();
        return cluster.DeployAsync();
    }

    public Task DisposeAsync() => cluster.DisposeAsync().AsTask();

    [Fact]
    public async Task Two_silos_share_the_work_and_give_the_bytes_of_one()
    {
        using var scratch = new Scratch();
        var path = Paths.InRepository("scenarios/harbour-town");
        var options = new StudyOptions { Overrides = ["monte_carlo.runs=40", "time.days=2", "microgrids.port.bidding=learning"], DetailedRuns = 12 };
        await Study.RunAsync(path, scratch["one"], options);

        using var folder = new ResultsFolder(scratch["two"], force: false, []);
        var observer = new PlacementObserver(cluster.Client);
        await Study.Run(cluster.Client, ScenarioReader.Load(path, options.Overrides), folder, options, observer, CancellationToken.None);
        folder.Finish();

        Csv.AssertSameBytes(scratch["one"], scratch["two"]);
        Assert.Equal(2, observer.SilosInUse["Planning days"]);
        Assert.Equal(2, observer.SilosInUse["Runs"]);
    }

    [Fact]
    public async Task Bad_input_that_a_silo_finds_reaches_the_client_as_bad_input()
    {
        var scenario = Given.Lone("0", "{type: load, name: d, power: 1}", "grid.emission=400", "microgrids.m.emission_cap=1");
        var error = await Assert.ThrowsAsync<InputException>(() => new GrainStudy(cluster.Client, scenario, Catalog.Default).Plan(_ => { }, CancellationToken.None));
        Assert.Contains("emission_cap", error.Message);
    }

    /// <summary>Counts the silos that hold microgrid grains when each stage first has something done.</summary>
    private sealed class PlacementObserver(IGrainFactory grains) : IStudyObserver
    {
        public Dictionary<string, int> SilosInUse { get; } = [];

        public void Advance(string stage, int done, int total)
        {
            if (done > 0 && !SilosInUse.ContainsKey(stage))
            {
                SilosInUse[stage] = grains.GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics().GetAwaiter().GetResult()
                    .Where(grain => grain.GrainType.Contains("MicrogridGrain", StringComparison.Ordinal) && grain.GrainId.Key.ToString().Contains("/plan/", StringComparison.Ordinal) == (stage != "Runs"))
                    .DistinctBy(grain => grain.SiloAddress).Count();
            }
        }

        public void Warn(string warning) => Assert.Fail(warning);
    }
}
