using System.Text.Json.Nodes;

namespace MicrogridMarket.Tests.Evaluation;

public class EvaluateTests
{
    private const string Hydro =
        "{type: pumped_hydro, name: h, max_power: 3, max_pump: 3, max_volume: 10, flow: 1, pump_flow: 1";

    [Fact]
    public async Task A_given_schedule_is_priced_and_its_broken_limits_are_listed()
    {
        using var scratch = new Scratch();
        var scenario = scratch.Write(
            "s.yaml",
            Given.LoneText(
                "50, 80",
                "{type: load, name: d, power: 3}, {type: generator, name: "
                    + "g, max_power: 5, cost: 20, start_up_cost: 9, ramp_up: 1},"
                    + "{type: battery, name: b, capacity: 4, max_charge: 1, max_discharge: 1}"
            )
        );
        Task<Command> Evaluate(string text, params string[] more) =>
            Command.Run([
                "schedule",
                scenario,
                "--set",
                "grid.import_limit=2.5",
                "--evaluate",
                scratch.Write("plan.csv", text),
                "--json",
                .. more,
            ]);

        var priced = (await Evaluate("time;g;b\n1;1;-1\n2;2,5;0,5\n")).Json;
        Assert.Equal((50 * 3) + (20 * 3.5) + 9, (double)priced["cost"], 1e-9);
        Assert.Equal(
            [
                "its import exceeds connection_limit or import_limit",
                "it rises faster than ramp_up",
                "it does not end the day at its initial state of charge",
            ],
            priced["broken_limits"].AsArray().Select(limit => (string)limit["rule"])
        );
        Assert.Empty(
            (await Evaluate("time,g,b\n0,1,-1\n1,2.5,0.5\n", "--tolerance", "0.6")).Json["broken_limits"].AsArray()
        );
        (await Evaluate("time,g\n0,1\n1,2\n")).AssertRefused("asset 'b'");
        (await Evaluate("time,g,b\n0,1,0\n")).AssertRefused("has 2 periods");
        (await Evaluate("time,g,b\n0,1,0\n1,x,0\n")).AssertRefused("plan.csv:3", "g = 'x'");
        (await Evaluate("time,g,b\n1,1,0\n0,1,0\n")).AssertRefused("plan.csv:3", "in order");
    }

    [Fact]
    public async Task A_pump_within_the_tolerance_of_its_fixed_speed_pumps()
    {
        var priced = await Price(Given.LoneText("10, 50", Hydro + "}"), "time,h\n0,-2.9996\n1,2.9996\n");
        Assert.Equal(40 * 2.9996, (double)priced["profit"], 1e-9);
        Assert.Empty(Rules(priced));
    }

    [Fact]
    public async Task A_plant_that_stands_in_a_fixed_mode_breaks_it() =>
        Assert.Equal(
            ["it stands though its mode is fixed"],
            Rules(await Price(Given.LoneText("10, 50", Hydro + ", mode: [-1, 1]}"), "time,h\n0,0\n1,0\n"))
        );

    [Fact]
    public async Task The_tolerance_does_not_shorten_a_least_time() =>
        Assert.Equal(
            ["it stops before min_up_hours have passed"],
            Rules(
                await Price(
                    Given.LoneText("10, 50", "{type: generator, name: g, max_power: 5, cost: 1, min_up_hours: 2}"),
                    "time,g\n0,5\n1,0\n",
                    "--tolerance",
                    "1"
                )
            )
        );

    [Fact]
    public async Task Of_several_days_the_first_is_priced()
    {
        var days = Given.LoneText(
            string.Join(", ", Enumerable.Repeat(10, 48)),
            "{type: generator, name: g, max_power: 5, cost: 1}"
        );
        var rows = Enumerable
            .Range(0, 48)
            .Select(hour => $"2025-07-0{1 + (hour / 24)}T{hour % 24:00}:00:00+00:00,g,{(hour < 24 ? 2 : 5)}\n");
        Assert.Equal(
            24 * 2 * 9,
            (double)(await Price(days, "time,asset,power\n" + string.Concat(rows)))["profit"],
            1e-9
        );
    }

    [Fact]
    public async Task A_heat_pump_is_given_by_the_electricity_that_it_draws()
    {
        var scenario = Given.LoneText(
            "10, 50",
            "{type: heat_load, name: warmth, power: 6}, {type: heat_pump, name: p, max_heat: 6, cop: 3}"
        );
        foreach (
            var schedule in new[]
            {
                "time,p\n0,-2\n1,-2\n",
                "time,microgrid,asset,power,heat\n0,m,p,-2,6\n0,other,p,-1,3\n1,m,p,-2,6\n1,other,p,-1,3\n",
            }
        )
        {
            var priced = await Price(scenario, schedule);
            Assert.Equal(2 * (10 + 50), (double)priced["cost"], 1e-9);
            Assert.Empty(Rules(priced));
        }
    }

    private static IEnumerable<string> Rules(JsonNode priced) =>
        priced["broken_limits"].AsArray().Select(limit => (string)limit["rule"]);

    private static async Task<JsonNode> Price(string scenario, string schedule, params string[] more)
    {
        using var scratch = new Scratch();
        return (
            await Command.Run([
                "schedule",
                scratch.Write("s.yaml", scenario),
                "--evaluate",
                scratch.Write("plan.csv", schedule),
                "--json",
                .. more,
            ])
        ).Json;
    }
}
