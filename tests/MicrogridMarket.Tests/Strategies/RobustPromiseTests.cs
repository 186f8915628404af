using MicrogridMarket.Assets;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Tests.Strategies;

/// <summary>
/// A lone robust microgrid meets the market on paths inside its envelope, and must earn its promise on each.
/// </summary>
public class RobustPromiseTests
{
    private const int QuickPaths = 12;
    private const int AllPaths = 1000;

    // Bids win their ties by a tick, which can cost this much in a day.
    private const double Rounding = 0.01;

    private static readonly string[] Sources = ["price", "load", "renewables"];

    private static readonly (string File, string Overrides)[] Studies =
    [
        ("plain", ""),
        ("plain", "market.deviation_penalty=25"),
        ("plain", "version=2 market.deviation_penalty=5 grid.real_time_price=60"),
        ("plain", "microgrids.mg001.connection_limit=0.3 microgrids.mg001.assets.unit1.cost.quadratic=40"),
        ("plain", "grid=null microgrids.mg001.assets.unit1.max_power=0.5 microgrids.mg001.retail_price=200"),
        ("plain", "microgrids.mg001.transformer=0.95 microgrids.mg001.retail_price=100"),
        ("fees", "market.deviation_penalty=8"),
        ("weak-feeder", ""),
        ("weak-feeder", "version=2 market.deviation_penalty=10"),
        ("negative-prices", "version=2"),
        ("spiky-prices", ""),
    ];

    public static IEnumerable<object[]> Cases => CasesOf(Enumerable.Range(0, Studies.Length));

    public static IEnumerable<object[]> QuickCases => CasesOf([1, 7]);

    [Theory]
    [MemberData(nameof(QuickCases))]
    public Task The_promise_holds_at_the_centre_and_at_corners(int study, string source) =>
        AssertPromise(study, source, QuickPaths);

    [Theory]
    [Trait(Suite.Name, Suite.Slow)]
    [MemberData(nameof(Cases))]
    public Task The_promise_holds_on_a_thousand_paths(int study, string source) =>
        AssertPromise(study, source, AllPaths);

    private static IEnumerable<object[]> CasesOf(IEnumerable<int> studies) =>
        studies.SelectMany(_ => Sources, (study, source) => new object[] { study, source });

    private static async Task AssertPromise(int study, string source, int paths)
    {
        var (file, overrides) = Studies[study];
        var scenario = Given.File(
            Paths.Fixture($"schedule/{file}.yaml"),
            [
                .. overrides.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                $"microgrids.mg001.strategy={{type: igdt, budget: 0.1, uncertain: {source}}}",
            ]
        );
        var plans = await scenario.Planned();
        var plan = plans.Plans[0];
        var horizon = (double)plan.Days[0].Diagnostics["horizons"][source];
        Assert.True(horizon > 0.001, $"The horizon is {horizon}.");
        Assert.InRange(plan.Profit(), plan.Days[0].Amounts["target_profit"] - 1e-3, double.MaxValue);

        var random = new Random(study);
        var worst = (Profit: double.MaxValue, Path: 0);
        for (var path = 0; path < paths; path++)
        {
            var result = await WithActuals(scenario, source, t => horizon * Move(path, t, plan, random))
                .Run(plans, new Batch(0, 1, 0));
            worst = result.Profits(0)[0] < worst.Profit ? (result.Profits(0)[0], path) : worst;
        }

        Assert.True(worst.Profit >= plan.Profit() - Rounding, $"{worst} against {plan.Profit()} at {horizon}");
    }

    /// <summary>
    /// From -1 to 1: the centre, some telling corners, and then random corners and inner points in turn.
    /// </summary>
    private static double Move(int path, int t, Plan plan, Random random) =>
        path switch
        {
            0 => 0,
            1 => 1,
            2 => -1,
            3 => t % 2 == 0 ? 1 : -1,
            4 => t % 2 == 0 ? -1 : 1,
            5 => -Math.Sign(plan.Energy[t]),
            6 => t < 12 ? -1 : 1,
            7 => t < 12 ? 1 : -1,
            _ => path % 2 == 0 ? (2 * random.Next(2)) - 1 : (2 * random.NextDouble()) - 1,
        };

    private static Scenario WithActuals(Scenario scenario, string source, Func<int, double> move)
    {
        UncertainSeries Moved(UncertainSeries series) =>
            series is null
                ? null
                : series with
                {
                    Actual = scenario.Timeline.Whole.Map(t =>
                        series.Forecast[t] + (move(t) * Math.Abs(series.Forecast[t]))
                    ),
                };

        Asset MovedAsset(Asset asset) =>
            (asset, source) switch
            {
                (Load load, "load") => load with { Power = Moved(load.Power) },
                (Renewable plant, "renewables") => plant with { Availability = Moved(plant.Availability) },
                _ => asset,
            };

        var grid = scenario.Grid;
        var microgrid = scenario.Microgrids[0];
        return scenario with
        {
            Grid =
                source == "price" && grid is not null
                    ? grid with
                    {
                        DayAheadPrice = Moved(grid.DayAheadPrice),
                        ReservePrice = Moved(grid.ReservePrice),
                    }
                    : grid,
            Microgrids = [microgrid with { Assets = [.. microgrid.Assets.Select(MovedAsset)] }],
        };
    }
}
