using MicrogridMarket.Assets;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Tests.Simulation;

namespace MicrogridMarket.Tests.Operation;

[Trait(Suite.Name, Suite.Slow)]
public class ResponsivePropertyTests
{
    private const int Runs = 8;

    public static TheoryData<int> Seeds => Given.Seeds(20);

    /// <summary>
    /// The checker throws on an award that cannot be delivered, a wrong payment, or accounts that do not sum to zero.
    /// </summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Runs_with_switches_pass_the_checker_and_do_not_depend_on_their_batch(int seed)
    {
        var scenario = new RandomScenario(seed) { Version = 2, HasErrors = true }
            .Coupled(3, kind: seed % 3 == 0 ? "chp" : "generator")
            .RoughlySolved();
        var plans = await scenario.Planned();
        var together = await scenario.Run(plans, new Batch(0, Runs, 0));
        var alone = await scenario.Run(plans, new Batch(Runs - 1, 1, 0));

        Assert.Equal(together.System[^1], alone.System[0]);
        Assert.Equal(
            together.Microgrids.Select(own => own.Accounts[^1]),
            alone.Microgrids.Select(own => own.Accounts[0])
        );
    }

    /// <summary>A batch shares what it learns of switches that cannot gain. That must only save time.</summary>
    [Fact]
    public async Task Each_run_of_a_fleet_that_switches_often_is_the_same_alone()
    {
        const int FleetRuns = 21;
        var scenario = Given.File(Paths.Fixture("fleet-100.json"), "version=2");
        var plans = await scenario.Planned();
        var together = await scenario.Run(plans, new Batch(0, FleetRuns, 0));

        Assert.Contains(together.Microgrids, own => own.Accounts.Any(account => account.MakeWhole > 0));
        for (var run = 0; run < FleetRuns; run++)
        {
            var alone = await scenario.Run(plans, new Batch(run, 1, 0));
            Assert.Equal(together.System[run], alone.System[0]);
            Assert.Equal(
                together.Microgrids.Select(own => own.Accounts[run]),
                alone.Microgrids.Select(own => own.Accounts[0])
            );
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_load_is_shed_beside_a_quick_unit_that_stands_idle(int seed)
    {
        var random = new RandomScenario(seed) { Version = 2, HasErrors = true }
            .Coupled(2, withRequirement: false)
            .RoughlySolved();
        var standBy = new Generator
        {
            Name = "diesel",
            MinPower = 0.01,
            MaxPower = 50,
            Cost = new() { Constant = 1, Linear = 140 },
            StartUpCost = 1,
        };
        var owners = random.Microgrids.Select(each =>
            each with
            {
                ConnectionLimit = null,
                Transformer = null,
                ValueOfLostLoad = 3000,
            }
        );
        var scenario = random with
        {
            Microgrids = [.. owners, new Participant { Name = "stand-by", Assets = [standBy] }],
        };
        var result = await scenario.Run(Runs, detailed: Runs);

        // Starting it pays from 0.01 MW of lost load on.
        foreach (var run in Enumerable.Range(0, Runs))
        {
            var idle = Enumerable
                .Range(0, scenario.Timeline.Count)
                .Where(t => result.Microgrids[^1].Details[run].Dispatch[t].On != true);
            Assert.All(idle, t =>
                Assert.InRange(result.Microgrids.Sum(own => own.Details[run].Positions[t].Unserved), 0, 0.01)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task With_perfect_forecasts_each_microgrid_earns_its_schedule(int seed) =>
        await IdentityTests.AssertPerfectForecastIdentity(
            new RandomScenario(seed, severalDays: seed % 3 == 0) { Version = 2 }.Uncoupled(2)
        );

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Knowing_a_run_in_advance_never_costs_more_than_rolling_through_it(int seed)
    {
        var random = new RandomScenario(seed) { Version = 2, HasErrors = true }
            .Coupled(2, kind: "generator")
            .RoughlySolved();

        // The two value a store's last state differently, and soft rules are no costs.
        var microgrids = random.Microgrids.Select(each =>
            each with
            {
                Headroom = null,
                Assets = [.. each.Assets.Where(asset => asset is not IStore)],
            }
        );
        var scenario = random with { Microgrids = [.. microgrids], Market = random.Market with { PriceFloor = 0 } };
        var hindsight = JointOptimum.Find(scenario, run: 1);

        var slack = 0.01 + (Math.Abs(hindsight.Cost) * (hindsight.Gap + 1e-3));
        Assert.InRange(RollingOperator.Run(scenario, run: 1).Cost, hindsight.Cost - slack, double.MaxValue);
    }
}
