using System.Text.Json.Nodes;
using MicrogridMarket.Assets;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;

namespace MicrogridMarket.Tests.Support;

/// <summary>
/// Seeded scenarios with awkward plant: tight ramps, small connections, negative and spiky prices, and many ties.
/// </summary>
internal sealed class RandomScenario
{
    private readonly RandomChoices draw;
    private readonly JsonObject time;
    private readonly int periods;

    public RandomScenario(int seed, bool severalDays = false)
    {
        draw = new RandomChoices(seed);
        var step = draw.Pick(60, 60, 60, 30);
        periods = draw.Probability(0.3) || severalDays ? 1440 / step + draw.Next(1, 25) : draw.Next(2, 13);
        time = new JsonObject
        {
            ["start"] = "2025-07-01T00:00:00+00:00",
            ["periods"] = periods,
            ["step_minutes"] = step,
        };
    }

    /// <summary>Forecast errors, and outages that no plan foresees.</summary>
    public bool HasErrors { get; init; }

    /// <summary>In version 2, some units also need notice to start.</summary>
    public int Version { get; init; } = 1;

    /// <summary>Whether the first microgrid has an asset of each kind.</summary>
    public bool HasEveryKind { get; init; }

    private IReadOnlyDictionary<string, Func<JsonObject>> Kinds =>
        new RandomAssets(draw, Series, HasErrors, Version).Kinds;

    private RandomSeries Series => new(draw, periods, HasErrors);

    /// <summary>No fees, no requirement and no feeder limit: the setting of the perfect-forecast identity.</summary>
    public Scenario Uncoupled(int microgrids, string kind = null) => Build(microgrids, Grid(), [], kind);

    /// <summary>An island, or a weak feeder with fees.</summary>
    public Scenario Coupled(int microgrids, bool withRequirement = true, string kind = null)
    {
        var grid = draw.Probability(0.3) ? null : Grid();
        if (grid is not null)
        {
            draw.Maybe(grid, "import_limit", draw.Number(0, microgrids));
            draw.Maybe(grid, "export_limit", draw.Number(0, microgrids));
            draw.Maybe(grid, "import_fee", draw.Number(0, 20));
            draw.Maybe(grid, "export_fee", draw.Number(0, 10));
        }

        return Build(
            microgrids,
            grid,
            new JsonObject
            {
                ["reserve_requirement"] = withRequirement && draw.Probability(0.6) ? draw.Number(0, 0.6) : 0,
            },
            kind
        );
    }

    private Scenario Build(int microgrids, JsonObject grid, JsonObject market, string kind)
    {
        draw.Maybe(market, "deviation_penalty", draw.Number(0, 15));
        draw.Maybe(market, "carbon_price", 0.08, 0.3);
        var scenario = new JsonObject
        {
            ["version"] = Version,
            ["time"] = time.DeepClone(),
            ["grid"] = grid,
            ["gas"] = new JsonObject { ["price"] = Series.List(() => draw.Pick(0, 20, 40)), ["emission"] = 200 },
            ["market"] = market,
            ["solver"] = new JsonObject { ["gap"] = 1e-7, ["node_limit"] = 30 },
            ["microgrids"] = new JsonArray([.. Enumerable.Range(0, microgrids).Select(i => Microgrid(i, kind))]),
        };
        return ScenarioReader.Parse(scenario.ToJsonString(), "random.json").Scenario;
    }

    private JsonObject Grid()
    {
        var style = draw.Next(3);
        double Price() =>
            style switch
            {
                0 => draw.Number(10, 130),
                1 => draw.Pick(-80.0, -20, 0, 0, 20, 50, 50, 100),
                _ => draw.Probability(0.25) ? draw.Pick(-500.0, 900, 3500, 5000) : draw.Number(-100, 250),
            };

        var grid = new JsonObject { ["day_ahead_price"] = Series.Uncertain(Price, canBeNegative: true) };
        draw.Maybe(grid, "reserve_price", Series.List(() => draw.Pick(0.0, 2, 8, 40)));
        draw.Maybe(grid, "emission", 400);
        if (HasErrors && draw.Probability(0.7))
        {
            grid["real_time_price"] = new JsonObject
            {
                ["forecast"] = Series.List(Price),
                ["error"] = new JsonObject { ["distribution"] = "normal", ["sd"] = 150 },
            };
        }

        return grid;
    }

    private JsonObject Microgrid(int index, string kind)
    {
        // Fleets and hydrogen are slow to plan, so they come only when they are asked for.
        string[] kinds =
        [
            .. Kinds.Keys.Except(["ev_fleet", "hydrogen"]),
            "generator",
            "generator",
            "battery",
            "battery",
            "load",
            "load",
        ];
        var types =
            HasEveryKind && index == 0
                ? Kinds.Keys
                : Enumerable
                    .Range(0, draw.Next(1, 7))
                    .Select(a => a == 0 && kind is not null ? kind : draw.Pick(kinds));
        var assets = types.Select(
            (type, a) =>
            {
                var asset = Kinds[type]();
                if (
                    Catalog
                        .Default.KindsOf(typeof(Asset))
                        .Single(each => each.Name == type)
                        .Type.IsAssignableTo(typeof(Equipment))
                )
                {
                    // Without errors, only outages that the plan knows of.
                    draw.Maybe(
                        asset,
                        "outage",
                        new JsonObject
                        {
                            ["rate"] = Series.List(() =>
                                draw.Probability(0.15) ? 0.9
                                : HasErrors ? 0.25
                                : 0
                            ),
                            ["repair_hours"] = 2,
                            ["threshold"] = draw.Probability(0.5) || !HasErrors ? 0.5 : 1,
                        },
                        HasErrors ? 0.5 : 0.2
                    );
                }

                asset["type"] = type;
                asset["name"] = $"a{a}";
                return asset;
            }
        );
        var microgrid = new JsonObject { ["name"] = $"m{index}", ["assets"] = new JsonArray([.. assets]) };
        draw.Maybe(microgrid, "connection_limit", draw.Pick(0, 0.1, 0.5, 1, 2));
        draw.Maybe(microgrid, "retail_price", 120);
        draw.Maybe(microgrid, "value_of_lost_load", draw.Pick(200, 3000, 9000));
        draw.Maybe(
            microgrid,
            "transformer",
            new JsonObject { ["efficiency"] = draw.Pick(0.8, 0.97, 1), ["cost"] = draw.Pick(0, 12) },
            0.25
        );
        draw.Maybe(microgrid, "headroom", new JsonObject { ["load_share"] = 0.05 }, 0.1);
        draw.Maybe(microgrid, "value_of_lost_heat", draw.Pick(60, 900));
        draw.Maybe(microgrid, "heat_dump_cost", 10, 0.3);
        return microgrid;
    }
}
