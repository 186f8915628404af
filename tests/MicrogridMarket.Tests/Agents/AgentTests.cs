using MicrogridMarket.Agents;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Tests.Agents;

/// <summary>Learning agents in random markets, on the grains of a local silo.</summary>
[Trait(Suite.Name, Suite.Slow)]
public sealed class AgentTests(AgentTests.Silo silo) : IClassFixture<AgentTests.Silo>
{
    private const int Runs = 6;

    public static TheoryData<int> Seeds => Given.Seeds(16);

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Actions_of_zero_earn_the_profits_of_a_study_to_the_last_bit(int seed)
    {
        var scenario = Market(seed);
        var study = await scenario.Run(await scenario.Planned(), new Batch(0, Runs, 0));
        using var episodes = await Open(scenario, Runs);

        var profits = await Play(episodes, scenario, firstRun: 0, Runs, (_, _, _) => 0);

        Assert.Equal(scenario.Microgrids.Select((_, i) => study.Profits(i)), profits);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Any_actions_pass_the_checker_and_touch_no_other_run(int seed)
    {
        var scenario = Market(seed);
        double Action(int run, int period, int place) =>
            Math.Clamp(
                (3 * new MicrogridMarket.Uncertainty.RandomStream(seed, $"{place}").Uniform(run, period)) - 1.5,
                -1,
                1
            );
        using var together = await Open(scenario, Runs);
        using var alone = await Open(scenario, runs: 1);

        var all = await Play(together, scenario, firstRun: 0, Runs, Action);
        var last = await Play(alone, scenario, firstRun: Runs - 1, runs: 1, Action);

        Assert.Equal(all.Select(own => own[^1]), last.Select(own => own[0]));
    }

    private static Scenario Market(int seed)
    {
        var random = new RandomScenario(seed, severalDays: seed % 3 == 0)
        {
            HasErrors = true,
            HasEveryKind = true,
            Version = 1 + (seed % 2),
        };
        var scenario = random.Coupled(microgrids: 3).RoughlySolved();
        return seed % 4 == 3 ? scenario.OnRandomNetwork(seed) : scenario;
    }

    /// <summary>Returns the profits by microgrid, and then by run.</summary>
    private static async Task<double[][]> Play(
        Episodes episodes,
        Scenario scenario,
        int firstRun,
        int runs,
        Func<int, int, int, double> action
    )
    {
        var views = await episodes.Reset(firstRun);
        for (var period = 0; period < scenario.Timeline.Count; period++)
        {
            double[] ActionsOf(AgentLayout layout, int agent) =>
                [
                    .. Enumerable
                        .Range(firstRun, runs)
                        .SelectMany(run => layout.Actions.Select((_, k) => action(run, period, (100 * agent) + k))),
                ];
            views = await episodes.Step([.. episodes.Layouts.Select(ActionsOf)]);
            Assert.All(views, view => Assert.True(Array.TrueForAll(view.Observations, float.IsFinite)));
        }

        return [.. views.Select(view => view.Profits)];
    }

    private async Task<Episodes> Open(Scenario scenario, int runs)
    {
        string[] everyone = [.. scenario.Microgrids.Select(microgrid => microgrid.Name)];
        var settings = new AgentSettings { ForecastPeriods = 2, MaxMarkup = 3 };
        var episodes = new Episodes(silo.Executor, new LoadedScenario(scenario, [], []), everyone, runs, settings);
        await episodes.UseSeed(scenario.MonteCarlo.Seed, observer: null, CancellationToken.None);
        return episodes;
    }

    public sealed class Silo : IAsyncLifetime
    {
        internal IEpisodeExecutor Executor { get; private set; }

        public async Task InitializeAsync() =>
            Executor = (IEpisodeExecutor)
                await GrainExecutor.Connect(
                    clusterFile: null,
                    Catalog.Default,
                    mayBeTraced: false,
                    CancellationToken.None
                );

        public async Task DisposeAsync() => await Executor.DisposeAsync();
    }
}
