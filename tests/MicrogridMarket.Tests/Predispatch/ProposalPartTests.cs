using MicrogridMarket.Markets;
using MicrogridMarket.Predispatch;

namespace MicrogridMarket.Tests.Predispatch;

public class ProposalPartTests
{
    public static TheoryData<int> Seeds => Given.Seeds(10);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_parts_and_steps_account_for_all_that_differs_between_two_proposals(int seed)
    {
        var scenario = new RandomScenario(seed) { HasEveryKind = true }.Coupled(3);
        var random = new Random(seed);
        var day = scenario.WindowOf(0);
        Prices Drawn() => new(day.Map(_ => 200 * random.NextDouble()), day.Map(_ => 30 * random.NextDouble()));
        foreach (var microgrid in scenario.Microgrids)
        {
            using var planner = new MicrogridPlanner(scenario, microgrid);
            var first = planner.Propose(0, Drawn());
            var prices = Drawn();
            var second = planner.Propose(0, prices);
            Assert.Equal(first.Parts.Select(part => part.Id.Key), second.Parts.Select(part => part.Id.Key));

            // A step's range is the same from any point in it, so its upper end shows how much of it is taken.
            double Rest(Proposal proposal, int t) =>
                proposal.Energy[t]
                - proposal.Parts.Sum(part => part.Energy.ElementAtOrDefault(t - part.First))
                + proposal.Steps.Where(step => step.Period == t && step.Quantity > 0).Sum(step => step.Quantity);
            Near.Equal(day.Map(t => Rest(first, t)), day.Map(t => Rest(second, t)));
        }
    }

    [Fact]
    public async Task A_merit_order_is_priced_exactly_in_one_round()
    {
        var units = Enumerable
            .Range(1, 5)
            .Select(k =>
                $"- {{name: u{k}, assets: [{{type: generator, name: g, max_power: 1, must_run: true, cost: {k}0}}]}}"
            );
        var scenario = Given.Yaml(
            $$"""
            version: 1
            time: {{{Given.Start}}}
            microgrids:
            - {name: town, assets: [{type: load, name: demand, power: 3.5}]}
            {{string.Join('\n', units)}}
            """
        );
        var day = (await scenario.Planned()).Predispatch[0];
        Assert.Equal(1, day.Rounds);
        Near.Equal(Enumerable.Repeat(40.0, 24), day.Prices.Energy);
    }

    [Fact]
    public async Task A_unit_that_is_all_or_nothing_is_no_step()
    {
        // The relaxation runs half of the second unit. Whole units leave that half to the peaker.
        var scenario = Given.Yaml(
            $$"""
            version: 1
            time: {{{Given.Start}}, periods: 1}
            microgrids:
            - {name: town, assets: [{type: load, name: demand, power: 1.5}]}
            - {name: first, assets: [{type: generator, name: g, min_power: 1, max_power: 1, cost: 30}]}
            - {name: second, assets: [{type: generator, name: g, min_power: 1, max_power: 1, cost: 40}]}
            - {name: peaker, assets: [{type: generator, name: g, max_power: 1, must_run: true, cost: 90}]}
            """
        );
        using var planner = new MicrogridPlanner(scenario, scenario.Microgrids[1]);
        Assert.DoesNotContain(planner.Propose(0, new Prices([0], [0])).Steps, step => step.Price == 30);
        var plans = await scenario.Planned();
        Assert.Equal(0.5, plans.Plans[3].Energy[0], 1e-6);
        Assert.Equal(0, plans.Plans.Sum(plan => plan.Energy[0]), 1e-6);
    }

    [Fact]
    public async Task Steps_that_would_together_overload_a_connection_are_held_to_its_limit()
    {
        // The cheap plant can sell only 1.5 of its 2 MW, so the dear one sets the price.
        var scenario = Given.Yaml(
            $$"""
            version: 1
            time: {{{Given.Start}}}
            microgrids:
            - {name: town, assets: [{type: load, name: demand, power: 1.8}]}
            - {name: dear, assets: [{type: generator, name: g, max_power: 1, must_run: true, cost: 90}]}
            - name: cheap
              connection_limit: 1.5
              assets:
              - {type: generator, name: a, max_power: 1, must_run: true, cost: 10}
              - {type: generator, name: b, max_power: 1, must_run: true, cost: 20}
            """
        );
        var plans = await scenario.Planned();
        Near.Equal(Enumerable.Repeat(90.0, 24), plans.Predispatch[0].Prices.Energy);
        Near.Equal(Enumerable.Repeat(0.3, 24), plans.Plans[1].Energy);
    }
}
