using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Tests.Simulation;

namespace MicrogridMarket.Tests.Designs;

/// <summary>Charges on the highest import, in plans, bids, accounts and the yardsticks.</summary>
public class DemandChargeTests
{
    public static TheoryData<int> Seeds => Given.Seeds(8);

    [Theory]
    // The days are 30 and 31 January and 1 February, with loads of 1, 3 and 2 MW.
    [InlineData("day", 6)]
    [InlineData("month", 5)]
    [InlineData("study", 3)]
    public async Task Each_billing_period_pays_for_its_own_peak(string per, double megawatts)
    {
        var scenario = ThreeDays(per, assets: "");
        var plans = await scenario.Planned();
        var result = await scenario.Run(plans, new Batch(0, 1, 0));
        var cost = (24 * 6 * 50) + (3000 * megawatts);
        Near.Equal(
            [3000 * megawatts, cost, -cost, -cost, cost, cost],
            [
                result.Microgrids[0].Accounts[0].DemandCharge,
                result.System[0].Cost,
                result.Profits(0)[0],
                plans.Plans[0].Profit(),
                JointOptimum.Find(scenario, run: 0).Cost,
                RollingOperator.Run(scenario, run: 0).Cost,
            ],
            1e-3
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task No_day_cuts_a_peak_that_a_later_day_needs_anyway(int version)
    {
        // A day of the engine costs 24 × 70 more a MW than the grid. That pays for the top MW, which one day needs,
        // but not for the next, which two days need.
        var scenario = ThreeDays(
            "study",
            ", {type: generator, name: g, max_power: 3, cost: 120}",
            $"version={version}"
        );
        var result = await scenario.Run();
        Assert.Equal((24 * 5 * 50) + (24 * 120) + (2 * 3000), result.System[0].Cost, 0.01);
    }

    [Theory]
    // The engine holds the planned peak of 1 MW, and then the peak that the run has had to pay for.
    [InlineData("[1.4, 1, 1]", 1, 0.4)]
    [InlineData("[2, 1.5, 1.7]", 1.5, 0.7)]
    public async Task In_real_time_bids_defend_the_peak_but_shed_no_load(string actual, double peak, double generated)
    {
        var assets =
            $"{{type: load, name: d, power: {{forecast: 1, actual: {actual}}}}}, "
            + "{type: generator, name: g, min_power: 0, max_power: 0.5, cost: 200, must_run: true}";
        var result = await Given.Lone("50, 50, 50", assets, "microgrids.m.demand_charge={price: 400, per: day}").Run();
        var account = result.Microgrids[0].Accounts[0];
        Near.Equal(
            [400 * peak, 200 * generated, 0],
            [account.DemandCharge, account.OperatingCost, account.UnservedEnergy]
        );
    }

    [Fact]
    public async Task Load_is_shed_for_the_charge_only_as_far_as_the_plan_finds_that_cheaper()
    {
        const string load = "{type: load, name: d, power: {forecast: [1, 3], actual: [1, 3.5]}}";
        var scenario = Given.Lone("50, 50", load, "microgrids.m.demand_charge={price: 9000, per: month}");
        var plans = await scenario.Planned();
        var account = (await scenario.Run(plans, new Batch(0, 1, 0))).Microgrids[0].Accounts[0];

        // Shedding for one hour costs 5,000 a MW, and for both hours more than the charge.
        Near.Equal([2, 1.5 * 9000], [account.UnservedEnergy, account.DemandCharge]);
        Assert.Contains(plans.Warnings(scenario), warning => warning.Contains("demand_charge"));
    }

    [Fact]
    public async Task A_dear_generator_does_not_run_all_week_to_save_a_small_rise()
    {
        const string assets =
            "{type: load, name: d, power: {forecast: 1, actual: 1.5}}, {type: generator, name: g, max_power: "
            + "1, cost: 300, must_run: true}";
        var scenario = Given.Lone(
            "50",
            assets,
            "time.periods=168",
            "grid.day_ahead_price=50",
            "microgrids.m.demand_charge={price: 1000, per: month}"
        );

        // It holds the planned peak for one hour, and then gives way.
        Assert.Equal((168 * 1.5 * 50) + (0.5 * 250) + 1500, (await scenario.Run()).System[0].Cost, 0.01);
    }

    [Fact]
    public void A_rolling_operator_pays_for_a_higher_peak_rather_than_shed_load()
    {
        const string load = "{type: load, name: d, power: {forecast: 1, actual: 2}}";
        var scenario = Given.Lone(
            "50",
            load,
            "time.periods=30",
            "grid.day_ahead_price=50",
            "microgrids.m.demand_charge={price: 12000, per: month}"
        );
        Assert.Equal((30 * 2 * 50) + 24_000, RollingOperator.Run(scenario, run: 0).Cost, 0.01);
    }

    [Fact]
    public async Task A_month_ends_at_midnight_though_the_studys_days_do_not()
    {
        var scenario = Given.Lone(
            "50, 50, 50",
            "{type: load, name: d, power: [1, 2, 2]}",
            "time.start=2026-01-31T23:00:00Z",
            "microgrids.m.demand_charge={price: 100, per: month}"
        );
        Assert.Equal(300, (await scenario.Run()).Microgrids[0].Accounts[0].DemandCharge, 6);
    }

    [Fact]
    public async Task A_unit_starts_off_its_plan_to_hold_the_peak()
    {
        const string assets =
            "{type: load, name: d, power: {forecast: 1, actual: [1, 2, 1]}}, "
            + "{type: generator, name: g, min_power: 0.5, max_power: 1, cost: 200, start_up_cost: 20}";
        var result = await Given
            .Lone("50, 50, 50", assets, "version=2", "microgrids.m.demand_charge={price: 400, per: day}")
            .Run();
        Assert.Equal(150 + 220 + 400, result.System[0].Cost, 0.01);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task With_perfect_forecasts_a_run_earns_what_was_planned(int seed)
    {
        var scenario = new RandomScenario(seed, severalDays: seed % 5 == 0) { Version = 1 + (seed / 2 % 2) }.Uncoupled(
            1
        );
        var charge = new DemandCharge { Price = seed % 2 == 0 ? 30 : 150, Per = (BillingPeriod)(seed % 3) };
        await IdentityTests.AssertPerfectForecastIdentity(
            scenario with
            {
                Microgrids = [scenario.Microgrids[0] with { DemandCharge = charge }],
            }
        );
    }

    private static Scenario ThreeDays(string per, string assets, params string[] overrides) =>
        Given.Yaml(
            $$"""
            time: {start: 2026-01-30T00:00:00Z, days: 3}
            grid: {day_ahead_price: 50}
            microgrids:
              - name: m
                demand_charge: {price: 3000, per: {{per}} }
                assets: [{type: load, name: d, power: [{{string.Join(
                ", ",
                "132".SelectMany(load => Enumerable.Repeat(load, 24))
            )}}]}{{assets}}]
            """,
            overrides
        );
}
