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
    private readonly Random random;
    private readonly JsonObject time;
    private readonly int periods;

    public RandomScenario(int seed, bool severalDays = false)
    {
        random = new Random(seed);
        var step = Pick(60, 60, 60, 30);
        periods = Probability(0.3) || severalDays ? 1440 / step + random.Next(1, 25) : random.Next(2, 13);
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

    /// <summary>Each registered kind of asset, by name. A kind that is missing here fails the shared suite.</summary>
    public IReadOnlyDictionary<string, Func<JsonObject>> Kinds =>
        new Dictionary<string, Func<JsonObject>>
        {
            ["load"] = () => new() { ["power"] = Uncertain(() => Number(0, 1.5)) },
            ["wind"] = Renewable,
            ["solar"] = Renewable,
            ["battery"] = () => Maybe(Store(), "max_reserve", Number(0, 1)),
            ["generator"] = () => Unit(holdsReserve: true),
            ["demand_response"] = DemandResponse,
            ["shiftable_load"] = ShiftableLoad,
            ["pumped_hydro"] = PumpedHydro,
            ["heat_load"] = () => new() { ["power"] = Uncertain(() => Number(0, 2)) },
            ["chp"] = () =>
                With(
                    Unit(holdsReserve: false),
                    ("electric_efficiency", Pick(0.3, 0.4)),
                    ("heat_efficiency", Pick(0.4, 0.5))
                ),
            ["boiler"] = () =>
                new()
                {
                    ["max_heat"] = Number(0, 2),
                    ["efficiency"] = Pick(0.85, 1),
                    ["cost"] = Pick(0, 12),
                },
            ["heat_pump"] = () =>
                new()
                {
                    ["max_heat"] = Number(0, 2),
                    ["cop"] = Pick(1, 3.5),
                    ["cost"] = Pick(0, 10),
                },
            ["heat_storage"] = Store,
            ["ev_fleet"] = Fleet,
            ["hydrogen"] = Hydrogen,
        };

    /// <summary>No fees, no requirement and no feeder limit: the setting of the perfect-forecast identity.</summary>
    public Scenario Uncoupled(int microgrids, string kind = null) => Build(microgrids, Grid(), [], kind);

    /// <summary>An island, or a weak feeder with fees.</summary>
    public Scenario Coupled(int microgrids, bool withRequirement = true, string kind = null)
    {
        var grid = Probability(0.3) ? null : Grid();
        if (grid is not null)
        {
            Maybe(grid, "import_limit", Number(0, microgrids));
            Maybe(grid, "export_limit", Number(0, microgrids));
            Maybe(grid, "import_fee", Number(0, 20));
            Maybe(grid, "export_fee", Number(0, 10));
        }

        return Build(
            microgrids,
            grid,
            new JsonObject { ["reserve_requirement"] = withRequirement && Probability(0.6) ? Number(0, 0.6) : 0 },
            kind
        );
    }

    private Scenario Build(int microgrids, JsonObject grid, JsonObject market, string kind)
    {
        Maybe(market, "deviation_penalty", Number(0, 15));
        Maybe(market, "carbon_price", 0.08, 0.3);
        var scenario = new JsonObject
        {
            ["version"] = Version,
            ["time"] = time.DeepClone(),
            ["grid"] = grid,
            ["gas"] = new JsonObject { ["price"] = List(() => Pick(0, 20, 40)), ["emission"] = 200 },
            ["market"] = market,
            ["solver"] = new JsonObject { ["gap"] = 1e-7, ["node_limit"] = 30 },
            ["microgrids"] = new JsonArray([.. Enumerable.Range(0, microgrids).Select(i => Microgrid(i, kind))]),
        };
        return ScenarioReader.Parse(scenario.ToJsonString(), "random.json").Scenario;
    }

    private JsonObject Grid()
    {
        var style = random.Next(3);
        double Price() =>
            style switch
            {
                0 => Number(10, 130),
                1 => Pick(-80.0, -20, 0, 0, 20, 50, 50, 100),
                _ => Probability(0.25) ? Pick(-500.0, 900, 3500, 5000) : Number(-100, 250),
            };

        var grid = new JsonObject { ["day_ahead_price"] = Uncertain(Price, canBeNegative: true) };
        Maybe(grid, "reserve_price", List(() => Pick(0.0, 2, 8, 40)));
        Maybe(grid, "emission", 400);
        if (HasErrors && Probability(0.7))
        {
            grid["real_time_price"] = new JsonObject
            {
                ["forecast"] = List(Price),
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
                : Enumerable.Range(0, random.Next(1, 7)).Select(a => a == 0 && kind is not null ? kind : Pick(kinds));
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
                    Maybe(
                        asset,
                        "outage",
                        new JsonObject
                        {
                            ["rate"] = List(() =>
                                Probability(0.15) ? 0.9
                                : HasErrors ? 0.25
                                : 0
                            ),
                            ["repair_hours"] = 2,
                            ["threshold"] = Probability(0.5) || !HasErrors ? 0.5 : 1,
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
        Maybe(microgrid, "connection_limit", Pick(0, 0.1, 0.5, 1, 2));
        Maybe(microgrid, "retail_price", 120);
        Maybe(microgrid, "value_of_lost_load", Pick(200, 3000, 9000));
        Maybe(
            microgrid,
            "transformer",
            new JsonObject { ["efficiency"] = Pick(0.8, 0.97, 1), ["cost"] = Pick(0, 12) },
            0.25
        );
        Maybe(microgrid, "headroom", new JsonObject { ["load_share"] = 0.05 }, 0.1);
        Maybe(microgrid, "value_of_lost_heat", Pick(60, 900));
        Maybe(microgrid, "heat_dump_cost", 10, 0.3);
        return microgrid;
    }

    private JsonObject Renewable()
    {
        var plant = new JsonObject
        {
            ["capacity"] = Number(0, 2),
            ["availability"] = Uncertain(() => Probability(0.2) ? 0 : Number(0, 1)),
        };
        Maybe(plant, "cost", Pick(-20, 5, 50));
        Maybe(plant, "curtailment_cost", Pick(20, 700), 0.2);
        return Maybe(
            plant,
            "estimation",
            JsonNode.Parse(
                """{"over": 60, "under": 5, "weather": {"forecast": 9, "error": {"distribution": "weibull"}}}"""
            ),
            0.1
        );
    }

    private JsonObject DemandResponse()
    {
        JsonArray Offers(int least) =>
            [
                .. Enumerable
                    .Range(0, random.Next(least, 4))
                    .Select(_ => new JsonObject { ["quantity"] = Number(0, 0.5), ["price"] = Pick(0, 20, 50, 400) }),
            ];
        var load = new JsonObject
        {
            ["power"] = Uncertain(() => Number(0, 1.5)),
            ["cuts"] = Offers(1),
            ["increases"] = Offers(0),
        };
        Maybe(load, "cut_periods", List(() => Pick(0, 1)), 0.3);
        Maybe(load, "peak_threshold", 0.6, 0.3);
        Maybe(load, "valley_threshold", 3, 0.3);
        Maybe(load, "max_reserve", Number(0, 1));
        Maybe(load, "reserve_cost", Number(0, 6));
        return Maybe(load, "capacity_charge", 7);
    }

    private JsonObject ShiftableLoad() =>
        Maybe(
            new()
            {
                ["power"] = Uncertain(() => Number(0, 1.5)),
                ["max_down"] = Pick(0, 0.2, 1),
                ["cost"] = Pick(0, 9),
            },
            "max_up",
            Pick(0, 0.3, 2)
        );

    private JsonObject PumpedHydro()
    {
        var plant = new JsonObject
        {
            ["max_power"] = Number(0.3, 1.5),
            ["max_pump"] = Number(0.3, 1),
            ["max_volume"] = Number(2, 9),
            ["flow"] = 2,
            ["pump_flow"] = Pick(1.5, 2),
        };
        Maybe(plant, "min_power", 0.2, 0.3);
        Maybe(plant, "min_pump", Pick(0, 0.2));
        Maybe(plant, "min_volume", 1);
        Maybe(plant, "no_load_flow", 0.3);
        Maybe(plant, "cost", 4);
        Maybe(plant, "max_reserve", Number(0, 1));
        return Maybe(plant, "mode", List(() => Pick(-1, 0, 1, 1)), 0.2);
    }

    private JsonObject Fleet()
    {
        JsonNode Time(int hour) =>
            new JsonObject { ["time"] = $"{hour}:{Pick("00", "30")}", ["sd_hours"] = HasErrors ? Pick(0, 1.5) : 0 };
        var arrival = Pick(1, 3, 18, 22);
        var fleet = new JsonObject
        {
            ["vehicles"] = Pick(1, 3, 40),
            ["groups"] = 4,
            ["capacity"] = 0.08,
            ["max_charge"] = Pick(0.004, 0.011, 0.05),
            ["arrival"] = Time(arrival),
            ["departure"] = Time((arrival + Pick(1, 5, 11)) % 24),
            ["arrival_energy"] = new JsonObject
            {
                ["mean"] = Pick(0, 0.02, 0.07),
                ["sd"] = HasErrors ? Pick(0, 0.02) : 0,
            },
        };
        Maybe(fleet, "departure_energy", 0.06);
        Maybe(fleet, "min_energy", 0.01);
        Maybe(fleet, "max_discharge", Pick(0.005, 0.03));
        Maybe(fleet, "charge_efficiency", 0.9);
        Maybe(fleet, "discharge_efficiency", 0.85);
        Maybe(fleet, "cost", 6);
        Maybe(fleet, "value_of_lost_load", Pick(150, 2000));
        return Maybe(fleet, "smart", false, 0.2);
    }

    private JsonObject Hydrogen()
    {
        var plant = new JsonObject
        {
            ["electrolyser_power"] = Number(0.4, 1.5),
            ["electrolyser_efficiency"] = Pick(0.6, 0.7),
            ["capacity"] = Pick(0.3, 2, 20),
        };
        Maybe(plant, "initial_energy", Pick(0, 0.3));
        Maybe(plant, "demand", List(() => Pick(0, 0, 0.2, 0.9)), 0.7);
        Maybe(plant, "electrolyser_min_power", 0.3, 0.4);
        Maybe(plant, "electrolyser_start_cost", 9, 0.4);
        Maybe(plant, "cost", 3);
        Maybe(plant, "value_of_lost_load", Pick(250, 2000));
        if (Probability(0.6))
        {
            plant["fuel_cell_power"] = Number(0.2, 1);
            Maybe(plant, "fuel_cell_min_power", 0.1, 0.4);
            Maybe(plant, "fuel_cell_start_cost", 5, 0.4);
        }

        return plant;
    }

    private static JsonObject With(JsonObject part, params (string Key, double Value)[] keys)
    {
        Array.ForEach(keys, each => part[each.Key] = each.Value);
        return part;
    }

    private JsonObject Store()
    {
        var capacity = Number(0.1, 3);
        var battery = new JsonObject
        {
            ["capacity"] = capacity,
            ["max_charge"] = Number(0, 1),
            ["max_discharge"] = Number(0, 1),
        };
        Maybe(battery, "min_energy", 0.1 * capacity);
        Maybe(battery, "initial_energy", Pick(0.1, 0.4, 1) * capacity);
        Maybe(battery, "charge_efficiency", Pick(0.6, 0.95));
        Maybe(battery, "discharge_efficiency", Pick(0.8, 0.93));
        Maybe(battery, "cost", Number(0, 8));
        Maybe(battery, "self_discharge", Pick(0.002, 0.1), 0.25);
        return battery;
    }

    private JsonObject Unit(bool holdsReserve)
    {
        var most = Number(0.2, 2);
        var least = Pick(0, 0.2, 0.5, 1) * most;
        double Within() => Math.Min(most, least + (Number(0, 1) * (most - least)));
        JsonObject Curve(double linear) =>
            new()
            {
                ["constant"] = Pick(0, 3),
                ["linear"] = linear,
                ["quadratic"] = Probability(0.3) ? Number(1, 30) : 0,
            };
        var unit = new JsonObject
        {
            ["max_power"] = most,
            ["min_power"] = least,
            ["cost"] = Curve(Pick(20, 50, 50, 100)),
            ["emission"] = Curve(500),
        };
        foreach (var key in new[] { "start_up_cost", "shut_down_cost", "min_up_hours", "min_down_hours" })
        {
            Maybe(unit, key, Number(0, 6));
        }

        Maybe(unit, "ramp_up", Number(0.05, most));
        Maybe(unit, "ramp_down", Number(0.05, most));
        Maybe(unit, "start_up_ramp", Within());
        Maybe(unit, "shut_down_ramp", Within());
        Maybe(unit, "max_reserve", Number(0, most), holdsReserve ? 0.5 : 0);
        Maybe(unit, "reserve_cost", Number(0, 6), holdsReserve ? 0.5 : 0);
        if (Version > 1)
        {
            Maybe(unit, "start_up_hours", Number(0, 3), 0.25);
        }

        switch (random.Next(8))
        {
            case 0:
                unit["must_run"] = true;
                break;
            case 1:
                unit["initial_state"] = "free";
                break;
            case 2:
                unit["initial_power"] = Within();
                unit["initial_hours"] = Number(0.5, 3);
                break;
            case 3:
                unit["initial_hours"] = Pick(-1, 1);
                break;
        }

        return unit;
    }

    private JsonNode Uncertain(Func<double> value, bool canBeNegative = false) =>
        !HasErrors || Probability(0.2)
            ? List(value)
            : new JsonObject
            {
                ["forecast"] = List(value),
                ["error"] = new JsonObject
                {
                    ["distribution"] = canBeNegative ? "normal" : Pick("normal", "lognormal"),
                    ["relative_sd"] = 0.4,
                    ["autocorrelation"] = 0.5,
                },
            };

    private JsonArray List(Func<double> value) => [.. Enumerable.Range(0, periods).Select(_ => (JsonNode)value())];

    private JsonObject Maybe(JsonObject part, string key, JsonNode value, double probability = 0.5)
    {
        if (Probability(probability))
        {
            part[key] = value;
        }

        return part;
    }

    private bool Probability(double probability) => random.NextDouble() < probability;

    private double Number(double least, double most) => Math.Round(least + (random.NextDouble() * (most - least)), 2);

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
