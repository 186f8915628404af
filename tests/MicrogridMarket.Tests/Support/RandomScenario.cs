using System.Text.Json.Nodes;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Support;

/// <summary>Seeded scenarios with awkward plant: tight ramps, small connections, negative and spiky prices, and many ties.</summary>
internal sealed class RandomScenario
{
    private readonly Random random;
    private readonly JsonObject time;
    private readonly int periods;

    public RandomScenario(int seed)
    {
        random = new Random(seed);
        var step = Pick(60, 60, 60, 30);
        periods = Chance(0.3) ? 1440 / step + random.Next(1, 25) : random.Next(2, 13);
        time = new JsonObject { ["start"] = "2025-07-01T00:00:00+00:00", ["periods"] = periods, ["step_minutes"] = step };
    }

    public bool HasErrors { get; init; }

    /// <summary>Each registered kind of asset, by name. A kind that is missing here fails the shared suite.</summary>
    public IReadOnlyDictionary<string, Func<JsonObject>> Kinds => new Dictionary<string, Func<JsonObject>>
    {
        ["load"] = () => new() { ["power"] = Uncertain(() => Number(0, 1.5)) },
        ["wind"] = Renewable,
        ["solar"] = Renewable,
        ["battery"] = Battery,
        ["generator"] = Generator,
    };

    /// <summary>No fees, no requirement and no feeder limit: the setting of the perfect-forecast identity.</summary>
    public Scenario Uncoupled(int microgrids, string kind = null) => Build(microgrids, Grid(), [], kind);

    /// <summary>An island, or a weak feeder with fees.</summary>
    public Scenario Coupled(int microgrids, bool withRequirement = true, string kind = null)
    {
        var grid = Chance(0.3) ? null : Grid();
        if (grid is not null)
        {
            Maybe(grid, "import_limit", Number(0, microgrids));
            Maybe(grid, "export_limit", Number(0, microgrids));
            Maybe(grid, "import_fee", Number(0, 20));
            Maybe(grid, "export_fee", Number(0, 10));
        }

        return Build(microgrids, grid, new JsonObject { ["reserve_requirement"] = withRequirement && Chance(0.6) ? Number(0, 0.6) : 0 }, kind);
    }

    private Scenario Build(int microgrids, JsonObject grid, JsonObject market, string kind)
    {
        Maybe(market, "deviation_penalty", Number(0, 15));
        var scenario = new JsonObject
        {
            ["time"] = time.DeepClone(),
            ["grid"] = grid,
            ["market"] = market,
            ["solver"] = new JsonObject { ["gap"] = 1e-7, ["node_limit"] = 30 },
            ["microgrids"] = new JsonArray([.. Enumerable.Range(0, microgrids).Select(i => Microgrid(i, kind))]),
        };
        return ScenarioReader.Parse(scenario.ToJsonString(), "random.json").Scenario;
    }

    private JsonObject Grid()
    {
        var style = random.Next(3);
        double Price() => style switch
        {
            0 => Number(10, 130),
            1 => Pick(-80.0, -20, 0, 0, 20, 50, 50, 100),
            _ => Chance(0.25) ? Pick(-500.0, 900, 3500, 5000) : Number(-100, 250),
        };

        var grid = new JsonObject { ["day_ahead_price"] = Uncertain(Price, canBeNegative: true) };
        Maybe(grid, "reserve_price", List(() => Pick(0.0, 2, 8, 40)));
        Maybe(grid, "emission", 400);
        if (HasErrors && Chance(0.7))
        {
            grid["real_time_price"] = new JsonObject { ["forecast"] = List(Price), ["error"] = new JsonObject { ["distribution"] = "normal", ["sd"] = 150 } };
        }

        return grid;
    }

    private JsonObject Microgrid(int index, string kind)
    {
        string[] kinds = [.. Kinds.Keys, "generator", "battery", "load"];
        var assets = Enumerable.Range(0, random.Next(1, 7)).Select(a =>
        {
            var type = a == 0 && kind is not null ? kind : Pick(kinds);
            var asset = Kinds[type]();
            (asset["type"], asset["name"]) = (type, $"a{a}");
            return asset;
        });
        var microgrid = new JsonObject { ["name"] = $"m{index}", ["assets"] = new JsonArray([.. assets]) };
        Maybe(microgrid, "connection_limit", Pick(0, 0.1, 0.5, 1, 2));
        Maybe(microgrid, "retail_price", 120);
        Maybe(microgrid, "value_of_lost_load", Pick(200, 3000, 9000));
        return microgrid;
    }

    private JsonObject Renewable()
    {
        var plant = new JsonObject { ["capacity"] = Number(0, 2), ["availability"] = Uncertain(() => Chance(0.2) ? 0 : Number(0, 1)) };
        Maybe(plant, "cost", Pick(-20, 5, 50));
        Maybe(plant, "curtailment_cost", Pick(20, 700), 0.2);
        return plant;
    }

    private JsonObject Battery()
    {
        var capacity = Number(0.1, 3);
        var battery = new JsonObject { ["capacity"] = capacity, ["max_charge"] = Number(0, 1), ["max_discharge"] = Number(0, 1) };
        Maybe(battery, "min_energy", 0.1 * capacity);
        Maybe(battery, "initial_energy", Pick(0.1, 0.4, 1) * capacity);
        Maybe(battery, "charge_efficiency", Pick(0.6, 0.95));
        Maybe(battery, "discharge_efficiency", Pick(0.8, 0.93));
        Maybe(battery, "cost", Number(0, 8));
        Maybe(battery, "max_reserve", Number(0, 1));
        return battery;
    }

    private JsonObject Generator()
    {
        var most = Number(0.2, 2);
        var least = Pick(0, 0.2, 0.5, 1) * most;
        double Within() => Math.Min(most, least + (Number(0, 1) * (most - least)));
        JsonObject Curve(double linear) => new() { ["constant"] = Pick(0, 3), ["linear"] = linear, ["quadratic"] = Chance(0.3) ? Number(1, 30) : 0 };
        var unit = new JsonObject { ["max_power"] = most, ["min_power"] = least, ["cost"] = Curve(Pick(20, 50, 50, 100)), ["emission"] = Curve(500) };
        foreach (var key in new[] { "start_up_cost", "shut_down_cost", "min_up_hours", "min_down_hours", "reserve_cost" })
        {
            Maybe(unit, key, Number(0, 6));
        }

        Maybe(unit, "ramp_up", Number(0.05, most));
        Maybe(unit, "ramp_down", Number(0.05, most));
        Maybe(unit, "start_up_ramp", Within());
        Maybe(unit, "shut_down_ramp", Within());
        Maybe(unit, "max_reserve", Number(0, most));
        switch (random.Next(8))
        {
            case 0:
                unit["must_run"] = true;
                break;
            case 1:
                unit["initial_state"] = "free";
                break;
            case 2:
                (unit["initial_power"], unit["initial_hours"]) = (Within(), Number(0.5, 3));
                break;
            case 3:
                unit["initial_hours"] = Pick(-1, 1);
                break;
        }

        return unit;
    }

    private JsonNode Uncertain(Func<double> value, bool canBeNegative = false) => !HasErrors || Chance(0.2) ? List(value) : new JsonObject
    {
        ["forecast"] = List(value),
        ["error"] = new JsonObject { ["distribution"] = canBeNegative ? "normal" : Pick("normal", "lognormal"), ["relative_sd"] = 0.4, ["autocorrelation"] = 0.5 },
    };

    private JsonArray List(Func<double> value) => [.. Enumerable.Range(0, periods).Select(_ => (JsonNode)value())];

    private void Maybe(JsonObject part, string key, JsonNode value, double chance = 0.5)
    {
        if (Chance(chance))
        {
            part[key] = value;
        }
    }

    private bool Chance(double chance) => random.NextDouble() < chance;

    private double Number(double least, double most) => Math.Round(least + (random.NextDouble() * (most - least)), 2);

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
