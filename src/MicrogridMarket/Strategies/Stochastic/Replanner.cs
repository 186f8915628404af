using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Strategies;

/// <summary>
/// Plans every day again as a two-stage programme. Each day keeps the outlook that pre-dispatch gave it, and ends where
/// the first plan's next day can go on.
/// </summary>
internal sealed class Replanner(MarketSetup setup, Microgrid microgrid, Plan first, StochasticStrategy strategy)
{
    private readonly PeakGuide peakGuide = new(setup, microgrid);

    public Plan? OnOwnSamples() =>
        PlanAll((problem, _) => strategy.ScenariosFrom(problem, strategy.Generator(problem)));

    public Plan? On(RehearsedDays rehearsed) =>
        PlanAll((problem, day) => rehearsed.Scenarios(problem, day, strategy.ScenarioCount, strategy.Tail));

    /// <summary>It is null if some day has no plan, so that the first plan stands.</summary>
    private Plan? PlanAll(Func<PlanningProblem, int, TwoStageScenario[]> scenariosOf)
    {
        Plan? plan = null;
        try
        {
            for (var day = 0; day < first.Days.Length; day++)
            {
                var problem = ProblemOf(day, plan);
                var scenarios = scenariosOf(problem, day);
                var best = new TwoStageProgramme(problem, scenarios, strategy.CvarWeight, strategy.Tail).Solve(
                    scenarios
                );
                var rows = StochasticStrategy.ScenarioRows(
                    scenarios.Select(each => each.RealTime.Probability),
                    best.Profits
                );
                var today = best.Plan.With(best.Plan.Totals with { Diagnostics = new() { ["scenarios"] = rows } }).Plan;
                plan = plan?.Then(today) ?? today;
            }
        }
        catch (InputException)
        {
            return null;
        }

        return plan! with
        {
            NeededEnergy = first.NeededEnergy,
            IslandSupply = first.IslandSupply,
            Buses = first.Buses,
        };
    }

    private PlanningProblem ProblemOf(int day, Plan? earlier)
    {
        var today = setup.Timeline.Days[day];
        var lookAhead = today.End..setup.WindowOf(day).End;
        var boundary = new Boundary
        {
            PeakGuide = peakGuide,
            StatesOfCharge =
                today.End == setup.Timeline.Count
                    ? null
                    : Array.ConvertAll(first.Assets, asset => asset.StateOfCharge.ElementAtOrDefault(today.End - 1)),
            Later =
                lookAhead.End.Value == today.End
                    ? null
                    : Array.ConvertAll(first.Assets, asset => asset.Part(lookAhead)),
        };
        return new PlanningProblem(setup, microgrid, today, earlier, first.Days[day].Outlook!) { Boundary = boundary };
    }
}
