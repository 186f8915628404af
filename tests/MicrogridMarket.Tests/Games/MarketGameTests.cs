using System.Text.Json.Nodes;
using MicrogridMarket.Bidding;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Strategies;
using MicrogridMarket.Studies;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Tests.Games;

/// <summary>The studies behind <c>share</c> and <c>equilibrium</c>, by plain calls.</summary>
public sealed class MarketGameTests : IDisposable
{
    private const string Noisy = """
        time: {start: 2026-01-12T00:00:00Z, periods: 3}
        grid: {day_ahead_price: 50, import_fee: 40, export_fee: 20, import_limit: 6}
        market: {reserve_requirement: 0.3, reserve_shortage_price: 10}
        monte_carlo: {runs: 30}
        microgrids:
          - {name: plant, assets: [{type: generator, name: g, max_power: 3, cost: 40}]}
          - name: homes
            assets: [{type: load, name: d, power: {forecast: 1, error: {distribution: normal, sd: 0.2}}}]
          - {name: school, assets: [{type: load, name: d, power: 0.5}]}
        """;

    private readonly Scratch scratch = new();

    [Fact]
    public async Task A_coalition_has_its_share_of_the_feeder_and_pays_for_its_shortfall()
    {
        var shared = await Share(Load(Noisy, "grid.import_limit=1.2", "microgrids.school.value_of_lost_load=200"));

        // The school imports 0.4 MW at 90, sheds 0.1 MW at 200, and lacks 0.1 MW of reserve at 10.
        Assert.Equal(-3 * (36 + 20 + 1), (double)shared["microgrids"][2]["alone"], 1e-3);
        var total = shared["microgrids"].AsArray().Sum(own => (double)own["alone"]) + (double)shared["gain"];
        Assert.All((string[])["market", "shapley", "nucleolus", "nash"], rule =>
            Assert.Equal(total, shared["microgrids"].AsArray().Sum(own => (double)own[rule]), 1e-6)
        );
    }

    [Fact]
    public async Task With_no_local_trade_nothing_is_gained() =>
        Assert.Equal(0, (double)(await Share(Load(Noisy, "market.design=grid_only")))["gain"], 1e-6);

    [Fact]
    public async Task Beyond_ten_microgrids_Shapley_values_are_sampled()
    {
        var shared = await Share(
            Load(
                """
                time: {start: 2026-01-12T00:00:00Z, periods: 1}
                grid: {day_ahead_price: 50, import_fee: 20, export_fee: 20}
                monte_carlo: {runs: 1}
                microgrids:
                  - {name: seller, assets: [{type: solar, name: roof, capacity: 10, availability: 1}]}
                  - {name: buyer, count: 10, assets: [{type: load, name: d, power: 1}]}
                """
            ),
            orders: 4
        );

        // Each buyer gains 40 with the seller, and an order with its reverse splits that in half.
        Near.Equal(
            [300 + 200, .. Enumerable.Repeat(-70 + 20.0, 10)],
            shared["microgrids"].AsArray().Select(own => (double)own["shapley"]),
            0.01
        );
        Assert.Null(shared["microgrids"][0]["nucleolus"]);
    }

    [Fact]
    public async Task Paid_as_bid_a_seller_below_the_margin_marks_up()
    {
        var loaded = Load(Sellers(20, 50), "microgrids.town.assets.d.power=1.5");
        var found = await Settle(loaded, [0], Markups(0, 1, 1.4, 2));

        // At 48 it still sells all, and at 60 only half.
        Assert.Equal("1.4", (string)found["choices"]["a"]);
        Assert.True((bool)found["is_equilibrium"]);
        Assert.Equal(28, (double)found["microgrids"][0]["gain_over_truthful"]["mean"], 0.01);
        Assert.Equal(
            "0",
            (string)
                (await Settle(Load(Sellers(20, 50), "market.design=auction"), [0], Markups(0, 1, 1.4)))["choices"]["a"]
        );
    }

    [Fact]
    public async Task An_Edgeworth_cycle_has_no_pure_equilibrium()
    {
        // With margins of 38, 50, 64 and 80, the lower bid sells 1 MW and the higher 0.5. Each undercuts the other,
        // until 80 on half beats 38 on all. The dearer seller loses ties. At 64 against its 38, it could earn 50.
        var found = await Settle(Load(Sellers(20, 20.001)), [0, 1], Markups(1.9, 2.5, 3.2, 4));
        Assert.False((bool)found["is_equilibrium"]);
        Assert.False((bool)found["has_pure_equilibrium"]);
        Assert.Equal("3.2 1.9", $"{found["choices"]["a"]} {found["choices"]["b"]}");
        Assert.Equal(12, (double)found["regret"]["b"]["mean"], 0.01);
        Assert.Contains("the game has no pure equilibrium", File.ReadAllText(scratch["out/report.html"]));
    }

    [Fact]
    public async Task An_equilibrium_is_judged_on_the_runs_after_those_of_the_search()
    {
        var found = await Settle(Load(Noisy), [0], Markups(0, 0.5));
        var marked = Load(Noisy, "microgrids.plant.bidding={type: markup, markup: 0.5}").Scenario;
        var fresh = await marked.Run(await marked.Planned(), new Batch(30, 30, 0));
        Assert.Equal("0.5", (string)found["choices"]["plant"]);
        Assert.Equal(fresh.Profits(0).Average(), (double)found["microgrids"][0]["profit"]["mean"], 1e-6);
    }

    [Theory]
    [InlineData("share")]
    [InlineData("equilibrium")]
    public async Task A_stopped_search_resumes_to_the_same_bytes_without_doing_its_studies_again(string command)
    {
        Task Run(Work work, string text = Noisy) =>
            command == "share" ? Share(Load(text), work: work) : Settle(Load(text), [0, 1], Markups(0, 0.5, 1), work);
        var whole = new Work("whole");
        await Run(whole);
        await Assert.ThrowsAsync<UnfinishedException>(() => Run(new Work("out") { StopsAt = 5 }));
        var other = await Assert.ThrowsAsync<InputException>(() =>
            Run(new Work("out") { Resumes = true }, Noisy.Replace("runs: 30", "runs: 31"))
        );
        Assert.Contains("has other cases", other.Message);

        var rest = new Work("out") { Resumes = true };
        await Run(rest);

        // Two studies overlap, so the fourth to end may have come after the one that failed.
        Assert.InRange(whole.Studies - rest.Studies, 3, 4);
        Assert.Equal(
            Directory.GetFiles(scratch["whole"]).Order().Select(File.ReadAllText),
            Directory.GetFiles(scratch["out"]).Order().Select(File.ReadAllText)
        );
    }

    public void Dispose() => scratch.Dispose();

    private static LoadedScenario Load(string text, params string[] overrides) =>
        ScenarioReader.Parse(text, "test.yaml", overrides);

    private static string Sellers(double first, double second) =>
        $$"""
            time: {start: 2026-01-12T00:00:00Z, periods: 1}
            market: {design: pay_as_bid}
            monte_carlo: {runs: 2}
            microgrids:
              - {name: a, assets: [{type: generator, name: g, max_power: 1, cost: {{first.Show()}}, must_run: true}]}
              - {name: b, assets: [{type: generator, name: g, max_power: 1, cost: {{second.Show()}}, must_run: true}]}
              - {name: town, assets: [{type: load, name: d, power: 1.5}]}
            """;

    private static Choice[] Markups(params double[] markups) =>
        Array.ConvertAll(markups, markup => new Choice(markup.Show(), null, new MarkupBidding { Markup = markup }));

    private ResultsFolder Open(ResultKind kind, Work work) =>
        new RunSettings { Force = true, Resume = work.Resumes }.Open(scratch[work.Folder], kind, []);

    private async Task<JsonObject> Share(LoadedScenario loaded, int? orders = null, Work work = null)
    {
        work ??= new Work("out");
        using var folder = Open(ResultKind.Share, work);
        var shared = await new GainSharing(loaded, orders).Run(work, folder, null, CancellationToken.None);
        shared.Write(folder);
        folder.Finish();
        return shared.ToJson();
    }

    private async Task<JsonObject> Settle(LoadedScenario loaded, int[] players, Choice[] choices, Work work = null)
    {
        work ??= new Work("out");
        using var folder = Open(ResultKind.Equilibrium, work);
        var found = await new EquilibriumStudy(loaded, players, choices).Run(
            work,
            folder,
            null,
            CancellationToken.None
        );
        found.Write(folder);
        folder.Finish();
        return found.ToJson();
    }

    /// <summary>Counts the studies that begin, and fails each from a given one on.</summary>
    private sealed record Work(string Folder) : IStudyExecutor
    {
        private readonly InProcessExecutor inner = new(Catalog.Default);
        private int studies;

        public int StopsAt { get; init; } = int.MaxValue;

        public bool Resumes { get; init; }

        public int Studies => studies;

        public Catalog Catalog => inner.Catalog;

        public IAsyncEnumerable<StudyPlans> Plan(
            Scenario scenario,
            IReadOnlyList<StudyPlans> earlierDays,
            CancellationToken cancellation
        ) => inner.Plan(scenario, earlierDays, cancellation);

        public IAsyncEnumerable<RunDigest> Run(
            Scenario scenario,
            Plan[] plans,
            RunRange runs,
            DigestLayout layout,
            CancellationToken cancellation
        ) =>
            Interlocked.Increment(ref studies) >= StopsAt
                ? throw new OperationCanceledException()
                : inner.Run(scenario, plans, runs, layout, cancellation);

        public IAsyncEnumerable<Revision> Revise(
            IReadOnlyList<(Scenario Own, RevisionRequest Request)> work,
            CancellationToken cancellation
        ) => inner.Revise(work, cancellation);

        public IAsyncEnumerable<ScheduleOutcome> Schedule(
            IReadOnlyList<Scenario> scenarios,
            bool allDays,
            CancellationToken cancellation
        ) => inner.Schedule(scenarios, allDays, cancellation);

        public ValueTask DisposeAsync() => inner.DisposeAsync();
    }
}
