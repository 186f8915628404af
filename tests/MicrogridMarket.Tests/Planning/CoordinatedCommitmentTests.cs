using MicrogridMarket.Planning;

namespace MicrogridMarket.Tests.Planning;

public class CoordinatedCommitmentTests
{
    private const int Hours = 48;

    [Theory]
    [InlineData(40, true, false)]
    [InlineData(40, false, true)]
    [InlineData(10, true, true)]
    public void The_look_ahead_keeps_a_converged_commitment_unless_the_day_does_better(
        int hourOff,
        bool hasConverged,
        bool runsThen
    )
    {
        // The unit gains 80 in every hour, so a search would never stop it.
        var scenario = Given.Lone(
            string.Join(",", Enumerable.Repeat(100, Hours)),
            "{type: generator, name: g, min_power: 0.5, max_power: 1, cost: 20}",
            "market.look_ahead_hours=24"
        );
        double[] binaries = [.. Enumerable.Range(0, Hours).Select(t => t == hourOff ? 0.0 : 1)];

        var (day, window) = new DayPlanner(scenario, scenario.Microgrids[0]).Plan(
            day: 0,
            earlier: null,
            MarketOutlook.Alone(Hours),
            problem => problem.Solve(),
            new CoordinatedCommitment(binaries, hasConverged)
        );

        Assert.Equal(runsThen, window.Plan.Assets[0].On[hourOff]);
        Assert.Equal(24 * 80, day.Totals.Profit, 1e-6);
    }
}
