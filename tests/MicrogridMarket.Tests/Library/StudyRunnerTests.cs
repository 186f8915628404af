using Extensions;
using Extensions.Biogas;
using MicrogridMarket.Assets;
using MicrogridMarket.Checking;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Tests.Library;

public class StudyRunnerTests
{
    private static readonly Catalog Kinds = Catalog
        .Default.WithAsset<BiogasEngine>("biogas")
        .WithAsset<OverstatedEngine>("overstated")
        .WithMarketDesign<RevenueCap>("revenue_cap")
        .WithMarketDesign<Subsidy>("subsidy");

    [Fact]
    public async Task The_sample_runs_its_own_asset_and_design_on_two_silos()
    {
        var sample = await Command.Spawn([], "Extensions");

        // The fuel goes to the two dearest hours: 2 × (150 − 30) + 1 × (120 − 30). The cap takes 2 × (200 − 150).
        Assert.True(sample.Code == 0, sample.Error);
        Assert.Contains("farm earns 330.00, with an sd of 0.00.", sample.Out);
        Assert.Contains("The operator keeps 100.00.", sample.Out);
        Assert.Contains("At 17:00 the price is 200, and the engine gives 2.0 MW.", sample.Out);
        Assert.Contains("At 18:00 the price is 120, and the engine gives 1.0 MW.", sample.Out);
    }

    [Fact]
    public async Task Typed_results_are_those_of_the_files_with_or_without_grains()
    {
        using var scratch = new Scratch();
        var path = Paths.InRepository("scenarios/starter");
        var scenario = ScenarioFile.Load(path, Assert.Fail) with { MonteCarlo = new() { Runs = 70 } };
        await using var onGrains = await GrainRunner.StartAsync();
        await onGrains.RunAsync(scenario, new() { Folder = scratch["grains"], DetailedRuns = 40 });
        var results = await StudyRunner
            .InProcess()
            .RunAsync(scenario, new() { Folder = scratch["plain"], DetailedRuns = 40 });
        await Study.RunAsync(
            path,
            scratch["file"],
            new() { Overrides = ["monte_carlo={runs: 70}"], DetailedRuns = 40 }
        );

        IEnumerable<double> Column(string file, string column, params (string Column, string Value)[] where) =>
            Csv.Read(scratch["file"], file)
                .Where(row => where.All(each => row[each.Column] == each.Value))
                .Select(row => row.Number(column));

        Csv.AssertSameBytes(scratch["file"], scratch["plain"]);
        Csv.AssertSameBytes(scratch["file"], scratch["grains"]);
        var campus = results["campus"];
        Near.Equal(Column("runs.csv", "profit", ("microgrid", "campus")), campus.Accounts.Select(run => run.Profit));
        Near.Equal(Column("system.csv", "cost"), results.Runs.Select(run => run.Cost));
        Near.Equal(
            Column("market.csv", "energy_price", ("market", "real_time")),
            results.RealTime.SelectMany(run => run.Select(auction => auction.EnergyPrice.Value))
        );
        Near.Equal(
            Column("market.csv", "grid_import", ("market", "day_ahead")),
            results.DayAhead.SelectMany(run => run.Select(auction => auction.GridImport))
        );
        Near.Equal(
            Column("positions.csv", "real_time_energy", ("microgrid", "campus"), ("run", "39")),
            campus.Positions[39].Select(position => position.RealTime.Energy)
        );
        Near.Equal(
            Column("dispatch.csv", "power", ("microgrid", "campus"), ("asset", "store"), ("run", "39")),
            campus.Dispatch("store", run: 39).Select(output => output.Power)
        );
        Assert.Equal(Column("runs.csv", "profit", ("microgrid", "campus")).Average(), campus.Profit.Mean, 1e-6);
    }

    [Fact]
    public async Task A_days_list_repeats_and_an_assets_own_state_starts_again_each_day()
    {
        var scenario = Valley.Build() with
        {
            Time = new()
            {
                Start = new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero),
                Days = 2,
                StepMinutes = 30,
            },
            Grid = new() { DayAheadPrice = Enumerable.Range(0, 48).Select(t => t >= 45 ? 130.0 : 40).ToArray() },
        };
        var results = await StudyRunner.InProcess(Kinds).RunAsync(scenario);
        Assert.Equal(2 * 3 * (130 - 30), results["farm"].Profit.Mean, 1e-6);
    }

    [Fact]
    public async Task A_designs_uplift_is_paid_by_the_operator()
    {
        var scenario = Valley.Build() with { Market = new() { Design = new Subsidy() } };
        var results = await StudyRunner.InProcess(Kinds).RunAsync(scenario);
        Assert.Equal((2 * 170) + 90 + (3 * 7), results["farm"].Profit.Mean, 1e-6);
        Assert.All(results.Runs, run => Assert.Equal(-3 * 7, run.OperatorSurplus, 1e-6));
    }

    [Fact]
    public async Task The_checker_applies_the_rule_of_an_asset_from_outside()
    {
        var farm = new Participant { Name = "farm", Assets = [new OverstatedEngine { Name = "engine" }] };
        var error = await Assert.ThrowsAsync<ViolationException>(() =>
            StudyRunner.InProcess(Kinds).RunAsync(Valley.Build() with { Microgrids = [farm] })
        );
        Assert.Contains("asset 'engine': its energy exceeds daily_energy", error.Message);
    }

    [Fact]
    public async Task A_scenario_from_code_gets_the_errors_of_a_file()
    {
        Asset[] assets =
        [
            new Generator
            {
                Name = "g",
                MinPower = 2,
                MaxPower = 1,
            },
            new Load { Name = "short", Power = new double[] { 1, 2 } },
            new Load { Name = "nan", Power = new[] { 1, double.NaN, 1, 1 } },
            new BiogasEngine
            {
                Name = "b",
                MaxPower = double.PositiveInfinity,
                DailyEnergy = -1,
            },
            null,
        ];
        var scenario = Valley.Build() with { Microgrids = [new() { Name = "m", Assets = assets }] };
        var error = await Assert.ThrowsAsync<InputException>(() => StudyRunner.InProcess(Kinds).RunAsync(scenario));

        Assert.Contains("scenario: microgrids.m.assets.g.min_power = 2: must be at most max_power (1)", error.Message);
        Assert.Contains("assets.short.power: has 2 values, but needs 4", error.Message);
        Assert.Contains("assets.nan.power.1 = 'NaN': must be a finite number", error.Message);
        Assert.Contains("assets.b.max_power = 'Infinity': must be a finite number", error.Message);
        Assert.Contains("assets.b.daily_energy = -1: must be at least 0", error.Message);
        Assert.Contains("assets.4.type = 'null'", error.Message);
    }

    [Fact]
    public async Task A_kind_that_is_not_in_the_catalog_is_named()
    {
        var error = await Assert.ThrowsAsync<InputException>(() => StudyRunner.InProcess().RunAsync(Valley.Build()));
        Assert.Contains("RevenueCap is not in the catalog", error.Message);
    }

    /// <summary>It plans and bids as if it had more fuel than its rule allows.</summary>
    internal sealed record OverstatedEngine : Asset
    {
        private static readonly BiogasEngine Claimed = new()
        {
            Name = "claimed",
            MaxPower = 2,
            DailyEnergy = 3,
        };

        public override double Size => Claimed.Size;

        public override AssetFormulation Formulate(FormulationContext context) => Claimed.Formulate(context);

        public override AssetOperator Operate(AssetPlan plan, OperatingContext context) =>
            Claimed.Operate(plan, context);

        public override AssetRule CreateRule(CheckContext context) =>
            (Claimed with { DailyEnergy = 2.5 }).CreateRule(context);
    }

    /// <summary>It pays 7 more for each MWh that is sold day-ahead.</summary>
    internal sealed record Subsidy : MarketDesign
    {
        public override MarketMechanism CreateMechanism(MarketRules rules) => new Mechanism(rules);

        private sealed class Mechanism(MarketRules rules) : UniformPriceAuction(rules)
        {
            public override Clearing Clear(AuctionRound round)
            {
                var clearing = base.Clear(round);
                foreach (ref var result in round.Results)
                {
                    result = result with { Uplift = round.IsRealTime ? 0 : 7 * Math.Max(0, result.Award.Energy) };
                }

                return clearing;
            }
        }
    }
}
