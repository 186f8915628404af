using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Tests.Planning;

public class ReserveCoverTests
{
    public static TheoryData<int> Seeds => Given.Seeds(12);

    [Theory]
    [InlineData(false, 2.5)]
    [InlineData(true, 10)]
    public void A_unit_that_holds_the_obligation_pays_its_whole_no_load_cost_in_the_relaxation(
        bool isCovered,
        double costAnHour
    )
    {
        // A quarter of the unit could hold the 0.1 MW. Its energy is too dear to sell.
        var scenario = Given.Lone(
            "20",
            "{type: generator, name: g, max_power: 1, cost: {constant: 10, linear: 90}, max_reserve: 0.4}"
        );
        var problem = ProblemOf(scenario, _ => 0.1, reservePrice: 0);
        using var model = new PlanModel(problem, [problem.Forecast], allowViolations: false);
        if (isCovered)
        {
            model.CoverReserve();
        }

        using var optimiser = new Optimiser(model.Model);
        Assert.Equal(costAnHour * problem.Horizon.Count, optimiser.Relax(model.Objective).Objective, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_leaves_the_best_plan_as_it_is(int seed)
    {
        var scenario = new RandomScenario(seed) { HasEveryKind = true }.Coupled(1);
        var random = new Random(seed);
        var problem = ProblemOf(scenario, _ => 0.2 * random.NextDouble(), reservePrice: 5);
        using var plain = new PlanModel(problem, [problem.Forecast], allowViolations: true);
        using var covered = new PlanModel(problem, [problem.Forecast], allowViolations: true);
        covered.CoverReserve();

        var best = plain.Minimise(plain.Objective);
        covered.Commit(plain.CommitmentOf(best));
        var found = covered.Minimise(covered.Objective);

        // Each search is as near to the optimum as its proven gap says, even if it stopped at its node limit.
        var size = Math.Max(Math.Abs(best.Objective), Math.Abs(found.Objective));
        Assert.InRange(found.Objective - best.Objective, (-best.Gap * size) - 1e-6, (found.Gap * size) + 1e-6);
    }

    private static PlanningProblem ProblemOf(Scenario scenario, Func<int, double> obligation, double reservePrice)
    {
        var day = scenario.WindowOf(0);
        var outlook = MarketOutlook.Alone(day.Count) with
        {
            ReserveObligation = day.Map(obligation),
            Prices = new Prices(day.Map(_ => 20.0), day.Map(_ => reservePrice)),
        };
        return new PlanningProblem(scenario, scenario.Microgrids[0], day, earlier: null, outlook);
    }
}
