using MicrogridMarket.Assets;

namespace MicrogridMarket.Tests.Assets;

public class HydrogenTests
{
    private const string Plant =
        "{type: hydrogen, name: h, electrolyser_power: 1, electrolyser_efficiency: 0.6, capacity: 100, "
        + "initial_energy: 0, fuel_cell_power: 1}";

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_tank_carries_energy_over_two_weeks(int version)
    {
        var prices = Enumerable
            .Range(0, 15 * 24)
            .Select(t =>
                t < 24 ? 10
                : t < 14 * 24 ? 100
                : 200
            );
        var result = await Given.Lone(string.Join(", ", prices), Plant, $"version={version}").Run();
        Assert.Equal(24 * ((0.6 * 0.5 * 200) - 10), result.Profits(0)[0], 0.01);
    }

    [Fact]
    public async Task The_electrolyser_runs_through_a_dear_hour_at_its_minimum_to_save_a_start()
    {
        string[] keys =
        [
            "demand=[0, 0, 1.2]",
            "fuel_cell_power=0",
            "electrolyser_min_power=0.2",
            "electrolyser_start_cost=30",
        ];
        var result = await Given
            .Lone("10, 100, 10", Plant, [.. keys.Select(key => $"microgrids.m.assets.h.{key}")])
            .Run();
        Assert.Equal(30 + (0.2 * 100) + (1.8 * 10), result.System[0].Cost, 1e-4);
    }

    [Fact]
    public async Task A_fuel_cell_starts_when_the_grid_fails()
    {
        string[] keys = ["initial_energy=10", "fuel_cell_min_power=0.2", "fuel_cell_start_cost=5"];
        var assets = $"{Plant}, {{type: load, name: d, power: 0.5}}";
        var result = await Given
            .Lone(
                "50, 50, 50, 50",
                assets,
                ["version=2", "grid.outage={rate: [0, 1, 0, 0]}", .. keys.Select(key => $"microgrids.m.assets.h.{key}")]
            )
            .Run();
        Assert.Equal(0.5, result.Microgrids[0].Details[0].Dispatch[2].Power, 6);
        Assert.Equal(0, result.System[0].UnservedEnergy, 6);
    }

    [Theory]
    [InlineData(-2, 1.2, 0, "electrolyser_power")]
    [InlineData(-1, 0.7, 0, "does not follow")]
    [InlineData(0.5, -1, 0, "between 0 and capacity")]
    [InlineData(-1, 0.6, 3, "cost")]
    public void The_checker_finds_a_plant_that_breaks_its_limits(double power, double tank, double cost, string rule)
    {
        var scenario = Given.Lone("1", Plant);
        var check = scenario.Microgrids[0].Assets[0].CreateRule(new CheckContext(scenario.Timeline)).StartRuns(1);
        Assert.Contains(
            rule,
            check.Check(
                period: 0,
                0,
                new AssetOutput
                {
                    Power = power,
                    StateOfCharge = tank,
                    Cost = cost,
                }
            )
        );
    }
}
