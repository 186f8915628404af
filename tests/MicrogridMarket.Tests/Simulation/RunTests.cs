using MicrogridMarket.Simulation;

namespace MicrogridMarket.Tests.Simulation;

public class RunTests
{
    public static TheoryData<int> Seeds => Given.Seeds(40);

    [Fact]
    public async Task Both_settlements_match_a_hand_calculation()
    {
        // Half an hour. It buys 1 MW day-ahead at 40 + 10, and 0.5 MW more in real time at 100 + 10. The unit holds
        // 0.2 MW for the requirement at its cost of 2, and is never worth running.
        var result = await Given
            .Lone(
                "40",
                "{type: load, name: d, power: {forecast: 1, actual: 1.5}}, {type: "
                    + "generator, name: g, max_power: 1, cost: {constant: 6, linear: "
                    + "400}, max_reserve: 1, reserve_cost: 2, start_up_cost: 7}",
                "time.step_minutes=30",
                "grid.real_time_price=100",
                "grid.import_fee=10",
                "grid.emission=400",
                "market.deviation_penalty=4",
                "market.reserve_requirement=0.2",
                "microgrids.m.retail_price=120"
            )
            .Run();
        var own = result.Microgrids[0].Accounts[0];
        var system = result.System[0];
        Near.Equal(
            [90, -25, -27.5, 0.2, 1, 3 + 0.2 + 7, 300],
            [
                own.RetailRevenue,
                own.DayAheadRevenue,
                own.RealTimeRevenue,
                own.ReserveRevenue,
                own.DeviationPenalty,
                own.OperatingCost,
                own.Emission,
            ],
            1e-4
        );
        Near.Equal(
            [26.5, 82.5 + 10.2, 1 - 0.2, 52.5],
            [own.Profit, system.Cost, system.OperatorSurplus, system.GridRevenue],
            1e-4
        );
    }

    [Fact]
    public async Task Energy_left_in_store_is_valued_at_the_mean_day_ahead_price()
    {
        var result = await Given
            .Lone(
                "40, 60",
                "{type: battery, name: b, capacity: 1, initial_energy: 0, max_charge: 1, max_discharge: 1}",
                "grid.real_time_price={forecast: [40, 60], actual: [40, -100]}"
            )
            .Run();
        Assert.Equal(50, result.Microgrids[0].Accounts[0].StorageAdjustment, 1e-6);
    }

    [Fact]
    public async Task Shed_load_and_spilled_output_are_reported_and_priced()
    {
        var result = await Given
            .Lone(
                "0, 0",
                "{type: load, name: d, power: [3, 0.5]}, {type: "
                    + "generator, name: g, min_power: 1, max_power: 2, must_run: true}",
                "grid=null",
                "microgrids.m.value_of_lost_load=1000",
                "microgrids.m.retail_price=100"
            )
            .Run();
        var own = result.Microgrids[0].Accounts[0];
        Near.Equal(
            [1, 0.5, 1000, 250, 1100, 1],
            [
                own.UnservedEnergy,
                own.SpilledEnergy,
                own.LostLoadCost,
                own.RetailRevenue,
                result.System[0].Cost,
                result.System[0].LossOfLoadHours,
            ]
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Random_markets_pass_the_checker_and_a_run_does_not_depend_on_its_batch(int seed)
    {
        var scenario = new RandomScenario(seed) { HasErrors = true }.Coupled(3);
        var plans = await scenario.Planned();
        var all = await scenario.Run(plans, new Batch(0, 20, 0));
        var one = await scenario.Run(plans, new Batch(13, 1, 1));
        Assert.Equal(all.System[13], one.System[0]);
        Assert.Equal(
            all.Microgrids.Select(books => books.Accounts[13]),
            one.Microgrids.Select(books => books.Accounts[0])
        );
    }

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(1000, 1, 2)]
    [InlineData(700, 300, 3)]
    [InlineData(5, 9, 8)]
    public void Batches_cover_each_run_once(int runs, int detailed, int lanes)
    {
        var batches = Batches
            .Of(Given.File(Paths.Fixture("fleet-100.json")), new RunRange(0, runs, detailed), lanes)
            .ToList();
        Assert.Equal(
            Enumerable.Range(0, runs),
            batches.SelectMany(batch => Enumerable.Range(batch.FirstRun, batch.Runs))
        );
        Assert.Equal(
            Enumerable.Range(0, Math.Min(runs, detailed)),
            batches.SelectMany(batch => Enumerable.Range(batch.FirstRun, batch.DetailedRuns))
        );
    }
}
