using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Tests.Strategies;

public class PlannedProfitTests
{
    public static TheoryData<int> Seeds => Given.Seeds(30);

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Earned_profit_differs_from_planned_only_as_far_as_the_prices_do(int seed)
    {
        var scenario = CongestedMarket(seed);
        var plans = await scenario.Planned();
        var result = await scenario.Run(plans, new Batch(0, 1, 1));
        var auctions = result.Auctions[0];
        Assert.Contains(auctions, auction => auction.IsCongested);
        foreach (var (plan, books) in plans.Plans.Zip(result.Microgrids))
        {
            // No position can gain or lose more than its size times the change in its price.
            double Exposure(PositionRecord position, int t)
            {
                Clearing[] cleared = [auctions[2 * t].Clearing, auctions[(2 * t) + 1].Clearing];
                var energy = new[] { plan.Energy[t], position.DayAhead.Energy, position.RealTime.Energy }.Max(Math.Abs);
                var reserve = new[] { plan.Reserve[t], position.DayAhead.Reserve, position.RealTime.Reserve }.Max();
                return (energy * cleared.Max(each => Math.Abs(each.EnergyPrice - plan.ExpectedPrices.Energy[t] ?? 0)))
                    + (reserve * cleared.Max(each => Math.Abs(each.ReservePrice - plan.ExpectedPrices.Reserve[t])));
            }

            var bound = scenario.Timeline.Hours * books.Details[0].Positions.Select(Exposure).Sum();

            // A unit that leaves its plan in version 2 may also save its owner a loss that the plan had accepted.
            var periods = books.Details[0].Dispatch.Chunk(plan.Assets.Length).Index();
            var hasSwitched = periods.Any(period =>
                period
                    .Item.Zip(plan.Assets)
                    .Any(asset => asset.First.On is { } on && on != asset.Second.On[period.Index])
            );
            Assert.InRange(
                books.Accounts[0].Profit - plan.Profit(),
                -bound - 0.01,
                hasSwitched ? double.MaxValue : bound + 0.01
            );
        }
    }

    [Theory]
    [InlineData("{type: igdt, budget: 0.1}", "an island has no wholesale price")]
    [InlineData("{type: igdt, attitude: opportunistic, budget: 0.1, uncertain: renewables}", "across its envelope")]
    [InlineData("{type: stochastic, rehearsals: 0}", "all its scenarios")]
    [InlineData("stochastic", "in rehearsals")]
    [InlineData("{type: igdt, budget: 0.1, uncertain: load}", null)]
    [InlineData("deterministic", null)]
    public async Task A_strategy_that_changes_nothing_says_so(string strategy, string? reason)
    {
        var scenario = Given.Yaml(
            $$"""
            time: { {{Given.Start}}, periods: 2 }
            microgrids:
              - name: isle
                retail_price: 80
                strategy: {{strategy}}
                assets: [{type: load, name: d, power: 1}, {type: generator, name: g, max_power: 2, cost: 100}]
            """
        );
        var warnings = (await scenario.Planned())
            .Warnings(scenario)
            .Where(each => each.Contains("changes nothing"))
            .ToList();
        Assert.Equal(reason is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(reason, warning));
    }

    /// <summary>A weak feeder, with plant enough that no price reaches the cap, where load would be rationed.</summary>
    private static Scenario CongestedMarket(int seed)
    {
        var random = new Random(seed);
        var periods = random.Next(4, 13);
        string Number(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 2).Show();
        string Series(double low, double high) =>
            $"[{string.Join(", ", Enumerable.Range(0, periods).Select(_ => Number(low, high)))}]";
        string Microgrid(int i) =>
            $$"""
                  - name: m{{i}}
                    retail_price: {{Number(0, 200)}}
                    assets:
                      - {type: load, name: d, power: {{Series(0.5, 1.5)}} }
                      - {type: solar, name: s, capacity: {{Number(0.1, 1.5)}}, availability: {{Series(0, 1)}} }
                      - {type: generator, name: g, min_power: {{Number(0, 0.3)}}, max_power: 1, start_up_cost: {{Number(
                    0,
                    20
                )}},
                         cost: {constant: {{Number(0, 5)}}, linear: {{Number(90, 160)}} }, max_reserve: 0.3}
                      - {type: generator, name: spare, max_power: 3, cost: {{Number(250, 400)}}, max_reserve: 1}
                      - {type: battery, name: b, capacity: {{Number(
                    0.2,
                    1.5
                )}}, max_charge: 0.4, max_discharge: 0.4, charge_efficiency: 0.9}
                """;
        return Given.Yaml(
            $$"""
            version: {{1 + (seed % 2)}}
            time: { {{Given.Start}}, periods: {{periods}} }
            grid: {day_ahead_price: {{Series(10, 80)}}, import_limit: {{Number(0.1, 0.5)}}, import_fee: {{Number(
                0,
                8
            )}} }
            market: {reserve_requirement: {{Number(0, 0.3)}}, deviation_penalty: {{Number(0, 10)}} }
            microgrids:
            {{string.Join('\n', Enumerable.Range(0, 2 + (seed % 3)).Select(Microgrid))}}
            """
        );
    }
}
