using MicrogridMarket.Assets;

namespace MicrogridMarket.Tests.Planning;

public class CommitmentTests
{
    /// <summary>
    /// With whole-numbered limits the best outputs are whole, so trying every sequence that the checker allows is
    /// exact.
    /// </summary>
    [Fact]
    public void A_units_plan_is_the_best_of_all_that_the_checker_allows()
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            int[] prices = [.. Enumerable.Range(0, 6).Select(_ => random.Next(-40, 100))];
            string Maybe(string key, int value) => random.Next(2) == 0 ? $", {key}: {value}" : "";
            var keys =
                Maybe("start_up_cost", 25)
                + Maybe("shut_down_cost", 15)
                + Maybe("ramp_up", random.Next(3))
                + Maybe("ramp_down", random.Next(3))
                + Maybe("start_up_ramp", random.Next(2, 5))
                + Maybe("shut_down_ramp", random.Next(2, 5))
                + Maybe("min_up_hours", random.Next(5))
                + Maybe("min_down_hours", random.Next(5))
                + new[]
                {
                    "",
                    ", must_run: true",
                    ", initial_state: free",
                    ", initial_power: 5, initial_hours: 1",
                    ", initial_power: 2",
                    ", initial_hours: -1",
                    ", initial_hours: 2",
                }[seed % 7];
            var scenario = Given.Lone(
                string.Join(",", prices),
                $"{{type: generator, name: g, min_power: 2, max_power: 5, cost: {{constant: 7, linear: 30}}{keys}}}"
            );
            var unit = (Generator)scenario.Microgrids[0].Assets[0];
            var rule = (UnitRule)unit.CreateRule(new CheckContext(scenario.Timeline));

            double Best(int t, UnitRule.Memory before) =>
                t == prices.Length
                    ? 0
                    : new[] { 0, 2, 3, 4, 5 }.Max(power =>
                    {
                        var on = power > 0;
                        var memory = before;
                        var cost =
                            (on ? 7 + (30 * power) : 0)
                            + (
                                !(on ? before.WasOff : before.WasOn).Mask.Any ? 0
                                : on ? unit.StartUpCost
                                : unit.ShutDownCost
                            );
                        var isAllowed =
                            rule.Check(
                                period: 0,
                                input: 0,
                                new AssetOutput
                                {
                                    Power = power,
                                    On = on,
                                    Cost = cost,
                                },
                                ref memory
                            )
                            is null;
                        return isAllowed ? (prices[t] * power) - cost + Best(t + 1, memory) : double.NegativeInfinity;
                    });

            Assert.Equal(Best(0, rule.InitialMemory()), scenario.Scheduled().Profit(), 1e-6);
        }
    }
}
