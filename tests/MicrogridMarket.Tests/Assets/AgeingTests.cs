using MicrogridMarket.Assets;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Tests.Assets;

/// <summary>Cycle ageing of batteries.</summary>
public class AgeingTests
{
    private const string Battery =
        "{type: battery, name: b, capacity: 1, initial_energy: 0, max_charge: 1, max_discharge: 1, "
        + "cycle_ageing: {cost: 100, exponent: 2}}";

    [Theory]
    [InlineData(3, 0.5)]
    [InlineData(4, 1.5)]
    [InlineData(5, 0)]
    [InlineData(6, 0.5)]
    [InlineData(7, 0)]
    [InlineData(8, 1)]
    [InlineData(9, 0.5)]
    public void Rainflow_gives_the_worked_example_of_ASTM_E1049(double range, double cycles)
    {
        double[] points = [1, -3, 5, -1, 3, -4, 4, -2];
        Assert.Equal(
            cycles,
            points.Aggregate(Rainflow.From(-2), (count, point) => count.Then(point, each => each == range ? 1 : 0)).Cost
        );
    }

    [Fact]
    public async Task A_small_cycle_within_a_deep_one_is_planned_and_charged_apart()
    {
        // The deep cycle earns 400 and is made in full. The small one earns 60 a MWh, and pays up to a depth of 0.3.
        var scenario = Given.Lone("0, 260, 200, 400", Battery);
        var plans = await scenario.Planned();
        var profit = (await scenario.Run(plans, new Batch(0, 1, 0))).Profits(0)[0];
        Near.Equal([400 - 100 + 18 - 9, 400 - 100 + 18 - 9], [plans.Plans[0].Profit(), profit], 1e-3);
    }

    [Fact]
    public async Task Off_its_plan_it_goes_only_as_deep_as_the_price_pays_for()
    {
        var half = Battery.Replace("initial_energy: 0", "initial_energy: 1");
        var result = await Given.Lone("50, 50", half, "grid.real_time_price={forecast: 50, actual: [100, 50]}").Run();

        // Half a cycle of the depth d costs 50 d², so a gain of 50 a MWh pays up to 0.5.
        Assert.Equal(0.5, result.Microgrids[0].Details[0].Dispatch[0].Power, 6);
    }
}
