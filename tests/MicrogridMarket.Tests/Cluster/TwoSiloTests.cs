using System.Diagnostics.Metrics;
using MicrogridMarket.Cluster;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;
using Orleans.TestingHost;

namespace MicrogridMarket.Tests.Cluster;

public sealed class TwoSiloTests : IAsyncLifetime
{
    private InProcessTestCluster cluster;

    public Task InitializeAsync()
    {
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo(
            (options, silo) =>
                silo.AddStudyServices(Catalog.Default, _ => new SiloWorkload($"pair-{options.SiloName}", 1))
        );
        builder.ConfigureClient(client => client.AddMicrogridMarket());
        cluster = builder.Build();
        return cluster.DeployAsync();
    }

    public Task DisposeAsync() => cluster.DisposeAsync().AsTask();

    [Fact]
    public async Task Two_silos_share_the_work_and_give_the_bytes_of_one()
    {
        using var scratch = new Scratch();
        var path = Paths.InRepository("scenarios/flexible-valley");
        var options = new StudyOptions
        {
            Overrides = ["monte_carlo.runs=40", "time.days=2", "microgrids.ridge.bidding=learning"],
            DetailedRuns = 12,
        };
        await Study.RunAsync(path, scratch["one"], options);

        using var folder = new ResultsFolder(scratch["two"], ResultKind.Run, Existing.Refuse, []);
        var seen = new System.Collections.Concurrent.ConcurrentDictionary<(string Metric, string Silo), bool>();
        using var listener = new MeterListener
        {
            InstrumentPublished = (instrument, own) => own.EnableMeasurementEvents(instrument),
        };
        listener.SetMeasurementEventCallback<double>(
            (instrument, _, tags, _) => seen[(instrument.Name, tags.IsEmpty ? "" : $"{tags[0].Value}")] = true
        );
        listener.Start();
        await new StudyRun(
            new GrainExecutor(await HostedSiloPool.Discover(cluster.Client), Catalog.Default),
            ScenarioReader.Load(path, options.Overrides),
            options.Settings,
            observer: null
        ).Into(folder, CancellationToken.None);
        folder.Finish();

        int SilosThatMeasured(string metric) =>
            seen.Keys.Count(each => each.Metric == metric && each.Silo.StartsWith("pair-", StringComparison.Ordinal));
        Csv.AssertSameBytes(scratch["one"], scratch["two"]);
        Assert.Equal(2, SilosThatMeasured("mgmarket.solve.duration"));
        Assert.Equal(2, SilosThatMeasured("mgmarket.clearing.duration"));
    }

    [Fact]
    public async Task A_network_gives_the_same_bytes_on_two_silos_as_by_plain_calls()
    {
        using var scratch = new Scratch();
        var scenario = Given.File(Paths.InRepository("scenarios/ieee33-feeder"), "monte_carlo.runs=40");
        await using var direct = StudyRunner.InProcess();
        await using var grains = await GrainRunner.ConnectAsync(cluster.Client);
        await direct.RunAsync(scenario, new RunSettings { Folder = scratch["one"], DetailedRuns = 3 });
        await grains.RunAsync(scenario, new RunSettings { Folder = scratch["two"], DetailedRuns = 3 });
        Csv.AssertSameBytes(scratch["one"], scratch["two"]);
        Assert.Equal(3 * 24 * 2 * 33, Csv.Read(scratch["two"], "buses.csv").Count);
    }

    [Theory]
    [InlineData("grid_only")]
    [InlineData("pay_as_bid")]
    [InlineData("community")]
    public async Task Each_design_gives_the_same_bytes_on_two_silos_as_by_plain_calls(string design)
    {
        using var scratch = new Scratch();
        var scenario = Given.File(
            Paths.InRepository("scenarios/energy-community"),
            [
                $"market={{design: {design}, make_whole: true}}",
                "monte_carlo.runs=20",
                "time.days=1",
                "grid.import_limit=2",
            ]
        );
        await using var direct = StudyRunner.InProcess();
        await using var grains = await GrainRunner.ConnectAsync(cluster.Client);
        await direct.RunAsync(scenario, new RunSettings { Folder = scratch["one"] });
        await grains.RunAsync(scenario, new RunSettings { Folder = scratch["two"] });
        Csv.AssertSameBytes(scratch["one"], scratch["two"]);
    }

    [Theory]
    [InlineData("storm")]
    [InlineData("depot")]
    public async Task Outages_and_vehicles_give_the_same_bytes_on_two_silos_as_by_plain_calls(string name)
    {
        using var scratch = new Scratch();
        var scenario = Given.File(Paths.InRepository($"scenarios/{name}"), "monte_carlo.runs=150", "time.days=2");
        await using var direct = StudyRunner.InProcess();
        await using var grains = await GrainRunner.ConnectAsync(cluster.Client);
        await direct.RunAsync(scenario, new RunSettings { Folder = scratch["one"] });
        await grains.RunAsync(scenario, new RunSettings { Folder = scratch["two"] });
        Csv.AssertSameBytes(scratch["one"], scratch["two"]);
    }

    [Fact]
    public async Task Bad_input_that_a_silo_finds_reaches_the_client_as_bad_input()
    {
        var scenario = Given.Lone(
            "0",
            "{type: load, name: d, power: 1}",
            "grid.emission=400",
            "microgrids.m.emission_cap=1"
        );
        await using var runner = await GrainRunner.ConnectAsync(cluster.Client);
        var error = await Assert.ThrowsAsync<InputException>(() => runner.RunAsync(scenario));
        Assert.Contains("emission_cap", error.Message);
    }
}
