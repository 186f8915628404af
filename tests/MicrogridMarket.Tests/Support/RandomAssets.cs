using System.Text.Json.Nodes;

namespace MicrogridMarket.Tests.Support;

/// <summary>The keys of awkward assets of every kind, for a <see cref="RandomScenario"/>.</summary>
internal sealed class RandomAssets(RandomChoices draw, RandomSeries series, bool hasErrors, int version)
{
    /// <summary>Each registered kind of asset, by name. A kind that is missing here fails the shared suite.</summary>
    public IReadOnlyDictionary<string, Func<JsonObject>> Kinds =>
        new Dictionary<string, Func<JsonObject>>
        {
            ["load"] = () => new() { ["power"] = series.Uncertain(() => draw.Number(0, 1.5)) },
            ["wind"] = Renewable,
            ["solar"] = Renewable,
            ["battery"] = () => draw.Maybe(Store(), "max_reserve", draw.Number(0, 1)),
            ["generator"] = () => Unit(holdsReserve: true),
            ["demand_response"] = DemandResponse,
            ["shiftable_load"] = ShiftableLoad,
            ["pumped_hydro"] = PumpedHydro,
            ["heat_load"] = () => new() { ["power"] = series.Uncertain(() => draw.Number(0, 2)) },
            ["chp"] = () =>
                With(
                    Unit(holdsReserve: false),
                    ("electric_efficiency", draw.Pick(0.3, 0.4)),
                    ("heat_efficiency", draw.Pick(0.4, 0.5))
                ),
            ["boiler"] = () =>
                new()
                {
                    ["max_heat"] = draw.Number(0, 2),
                    ["efficiency"] = draw.Pick(0.85, 1),
                    ["cost"] = draw.Pick(0, 12),
                },
            ["heat_pump"] = () =>
                new()
                {
                    ["max_heat"] = draw.Number(0, 2),
                    ["cop"] = draw.Pick(1, 3.5),
                    ["cost"] = draw.Pick(0, 10),
                },
            ["heat_storage"] = Store,
            ["ev_fleet"] = Fleet,
            ["hydrogen"] = Hydrogen,
        };

    private JsonObject Renewable()
    {
        var plant = new JsonObject
        {
            ["capacity"] = draw.Number(0, 2),
            ["availability"] = series.Uncertain(() => draw.Probability(0.2) ? 0 : draw.Number(0, 1)),
        };
        draw.Maybe(plant, "cost", draw.Pick(-20, 5, 50));
        draw.Maybe(plant, "curtailment_cost", draw.Pick(20, 700), 0.2);
        return draw.Maybe(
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
                    .Range(0, draw.Next(least, 4))
                    .Select(_ => new JsonObject
                    {
                        ["quantity"] = draw.Number(0, 0.5),
                        ["price"] = draw.Pick(0, 20, 50, 400),
                    }),
            ];
        var load = new JsonObject
        {
            ["power"] = series.Uncertain(() => draw.Number(0, 1.5)),
            ["cuts"] = Offers(1),
            ["increases"] = Offers(0),
        };
        draw.Maybe(load, "cut_periods", series.List(() => draw.Pick(0, 1)), 0.3);
        draw.Maybe(load, "peak_threshold", 0.6, 0.3);
        draw.Maybe(load, "valley_threshold", 3, 0.3);
        draw.Maybe(load, "max_reserve", draw.Number(0, 1));
        draw.Maybe(load, "reserve_cost", draw.Number(0, 6));
        return draw.Maybe(load, "capacity_charge", 7);
    }

    private JsonObject ShiftableLoad() =>
        draw.Maybe(
            new()
            {
                ["power"] = series.Uncertain(() => draw.Number(0, 1.5)),
                ["max_down"] = draw.Pick(0, 0.2, 1),
                ["cost"] = draw.Pick(0, 9),
            },
            "max_up",
            draw.Pick(0, 0.3, 2)
        );

    private JsonObject PumpedHydro()
    {
        var plant = new JsonObject
        {
            ["max_power"] = draw.Number(0.3, 1.5),
            ["max_pump"] = draw.Number(0.3, 1),
            ["max_volume"] = draw.Number(2, 9),
            ["flow"] = 2,
            ["pump_flow"] = draw.Pick(1.5, 2),
        };
        draw.Maybe(plant, "min_power", 0.2, 0.3);
        draw.Maybe(plant, "min_pump", draw.Pick(0, 0.2));
        draw.Maybe(plant, "min_volume", 1);
        draw.Maybe(plant, "no_load_flow", 0.3);
        draw.Maybe(plant, "cost", 4);
        draw.Maybe(plant, "max_reserve", draw.Number(0, 1));
        return draw.Maybe(plant, "mode", series.List(() => draw.Pick(-1, 0, 1, 1)), 0.2);
    }

    private JsonObject Fleet()
    {
        JsonNode Time(int hour) =>
            new JsonObject
            {
                ["time"] = $"{hour}:{draw.Pick("00", "30")}",
                ["sd_hours"] = hasErrors ? draw.Pick(0, 1.5) : 0,
            };
        var arrival = draw.Pick(1, 3, 18, 22);
        var fleet = new JsonObject
        {
            ["vehicles"] = draw.Pick(1, 3, 40),
            ["groups"] = 4,
            ["capacity"] = 0.08,
            ["max_charge"] = draw.Pick(0.004, 0.011, 0.05),
            ["arrival"] = Time(arrival),
            ["departure"] = Time((arrival + draw.Pick(1, 5, 11)) % 24),
            ["arrival_energy"] = new JsonObject
            {
                ["mean"] = draw.Pick(0, 0.02, 0.07),
                ["sd"] = hasErrors ? draw.Pick(0, 0.02) : 0,
            },
        };
        draw.Maybe(fleet, "departure_energy", 0.06);
        draw.Maybe(fleet, "min_energy", 0.01);
        draw.Maybe(fleet, "max_discharge", draw.Pick(0.005, 0.03));
        draw.Maybe(fleet, "charge_efficiency", 0.9);
        draw.Maybe(fleet, "discharge_efficiency", 0.85);
        draw.Maybe(fleet, "cost", 6);
        draw.Maybe(fleet, "value_of_lost_load", draw.Pick(150, 2000));
        return draw.Maybe(fleet, "smart", false, 0.2);
    }

    private JsonObject Hydrogen()
    {
        var plant = new JsonObject
        {
            ["electrolyser_power"] = draw.Number(0.4, 1.5),
            ["electrolyser_efficiency"] = draw.Pick(0.6, 0.7),
            ["capacity"] = draw.Pick(0.3, 2, 20),
        };
        draw.Maybe(plant, "initial_energy", draw.Pick(0, 0.3));
        draw.Maybe(plant, "demand", series.List(() => draw.Pick(0, 0, 0.2, 0.9)), 0.7);
        draw.Maybe(plant, "electrolyser_min_power", 0.3, 0.4);
        draw.Maybe(plant, "electrolyser_start_cost", 9, 0.4);
        draw.Maybe(plant, "cost", 3);
        draw.Maybe(plant, "value_of_lost_load", draw.Pick(250, 2000));
        if (draw.Probability(0.6))
        {
            plant["fuel_cell_power"] = draw.Number(0.2, 1);
            draw.Maybe(plant, "fuel_cell_min_power", 0.1, 0.4);
            draw.Maybe(plant, "fuel_cell_start_cost", 5, 0.4);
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
        var capacity = draw.Number(0.1, 3);
        var battery = new JsonObject
        {
            ["capacity"] = capacity,
            ["max_charge"] = draw.Number(0, 1),
            ["max_discharge"] = draw.Number(0, 1),
        };
        draw.Maybe(battery, "min_energy", 0.1 * capacity);
        draw.Maybe(battery, "initial_energy", draw.Pick(0.1, 0.4, 1) * capacity);
        draw.Maybe(battery, "charge_efficiency", draw.Pick(0.6, 0.95));
        draw.Maybe(battery, "discharge_efficiency", draw.Pick(0.8, 0.93));
        draw.Maybe(battery, "cost", draw.Number(0, 8));
        draw.Maybe(battery, "self_discharge", draw.Pick(0.002, 0.1), 0.25);
        return battery;
    }

    private JsonObject Unit(bool holdsReserve)
    {
        var most = draw.Number(0.2, 2);
        var least = draw.Pick(0, 0.2, 0.5, 1) * most;
        double Within() => Math.Min(most, least + (draw.Number(0, 1) * (most - least)));
        JsonObject Curve(double linear) =>
            new()
            {
                ["constant"] = draw.Pick(0, 3),
                ["linear"] = linear,
                ["quadratic"] = draw.Probability(0.3) ? draw.Number(1, 30) : 0,
            };
        var unit = new JsonObject
        {
            ["max_power"] = most,
            ["min_power"] = least,
            ["cost"] = Curve(draw.Pick(20, 50, 50, 100)),
            ["emission"] = Curve(500),
        };
        foreach (var key in new[] { "start_up_cost", "shut_down_cost", "min_up_hours", "min_down_hours" })
        {
            draw.Maybe(unit, key, draw.Number(0, 6));
        }

        draw.Maybe(unit, "ramp_up", draw.Number(0.05, most));
        draw.Maybe(unit, "ramp_down", draw.Number(0.05, most));
        draw.Maybe(unit, "start_up_ramp", Within());
        draw.Maybe(unit, "shut_down_ramp", Within());
        draw.Maybe(unit, "max_reserve", draw.Number(0, most), holdsReserve ? 0.5 : 0);
        draw.Maybe(unit, "reserve_cost", draw.Number(0, 6), holdsReserve ? 0.5 : 0);
        if (version > 1)
        {
            draw.Maybe(unit, "start_up_hours", draw.Number(0, 3), 0.25);
        }

        switch (draw.Next(8))
        {
            case 0:
                unit["must_run"] = true;
                break;
            case 1:
                unit["initial_state"] = "free";
                break;
            case 2:
                unit["initial_power"] = Within();
                unit["initial_hours"] = draw.Number(0.5, 3);
                break;
            case 3:
                unit["initial_hours"] = draw.Pick(-1, 1);
                break;
        }

        return unit;
    }
}
