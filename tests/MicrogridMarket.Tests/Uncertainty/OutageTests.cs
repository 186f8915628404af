using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Tests.Uncertainty;

public class OutageTests
{
    [Fact]
    public void Runs_are_out_at_the_rate_in_every_period_and_repairs_take_their_mean_time()
    {
        const int Runs = 20_000;
        double[] rates = [0.2, 0.2, 0.2, 0.9, 0.05, 0, 0.3];
        var sampler = new OutageSampler(
            Given.Lone("0, 0, 0, 0, 0, 0, 0", "{type: load, name: d, power: 1}").Timeline,
            seed: 1,
            new Outage { Rate = Series.Of(rates), RepairHours = 5 },
            ["m", "g"],
            0,
            Runs
        );
        var outs = Array.ConvertAll(rates, _ =>
        {
            sampler.Advance();
            return Enumerable.Range(0, Runs).Where(sampler.IsOut).ToHashSet();
        });

        // Four standard errors. One in five is repaired each hour.
        Near.Equal(rates, outs.Select(runs => (double)runs.Count / Runs), 4 * 0.5 / Math.Sqrt(Runs));
        Assert.Equal(0.2, outs[1].Except(outs[2]).Count() / (double)outs[1].Count, 4 * 0.4 / Math.Sqrt(0.2 * Runs));
    }

    [Fact]
    public async Task An_outage_overrides_the_commitment_and_coming_back_is_a_start()
    {
        var scenario = Given.Lone(
            "90, 90, 90, 90",
            "{type: generator, name: g, min_power: 1, max_power: 5, cost: "
                + "10, start_up_cost: 7, shut_down_cost: 100, start_up_ramp: 2,"
                + "shut_down_ramp: 1, min_up_hours: 9, min_down_hours: "
                + "9, initial_power: 5, outage: {rate: [0, 1, 0, 0], repair_hours: 1}}"
        );
        Near.Equal([5, 5, 5, 5], scenario.Scheduled().Assets[0].Power);
        var result = await scenario.Run();
        Near.Equal([5, 0, 2, 5], result.Microgrids[0].Details[0].Dispatch.Select(output => output.Power));
        Near.Equal([7 - (80 * 12), 7 - (80 * 12)], [result.System[0].Cost, JointOptimum.Find(scenario, 0).Cost]);
    }

    [Fact]
    public async Task A_unit_is_left_out_where_its_rate_passes_the_threshold()
    {
        // 1 - exp(-0.5) = 0.39, and 1 - exp(-1) = 0.63.
        var scenario = Given.Lone(
            "90, 90",
            "{type: wind, name: w, capacity: 2, availability: 1, outage: {weather_failures: [0.5, 1], threshold: 0.5}}"
        );
        Near.Equal([2, 0], scenario.Scheduled().Energy);
        Assert.All((await scenario.Run(runs: 20, detailed: 20)).Microgrids[0].Details, detail =>
            Assert.True(detail.Dispatch[1].IsOut)
        );
    }
}
