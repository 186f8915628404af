using MicrogridMarket.Participants;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Tests.Support;

/// <summary>Runs the model with plain calls on one core, in the scenario's order.</summary>
internal static class DirectStudy
{
    public static async Task<StudyPlans> Planned(this Scenario scenario, int? fleet = null)
    {
        var oneThread = new SolverThreads(cores: 1);
        var planners = scenario
            .Microgrids.Select(microgrid => new MicrogridPlanner(
                scenario,
                microgrid,
                earlier: null,
                fleet ?? scenario.Microgrids.Count
            ))
            .ToList();
        var direct = planners.ConvertAll(planner => new DirectPlanner(planner, oneThread));
        var days = new List<PredispatchDay?>();
        for (var day = 0; day < scenario.Timeline.Days.Count; day++)
        {
            var yesterday = days.LastOrDefault();
            days.Add(await new PredispatchCoordinator(scenario.WithoutMicrogrids(), day, direct, yesterday).Run());
        }

        var first = new StudyPlans(
            [.. planners.Select(planner => planner.WholePlan)],
            [.. days.OfType<PredispatchDay>()]
        );
        await using var executor = new InProcessExecutor(Catalog.Default);
        return await new Rehearser(executor, scenario).Improve(first, CancellationToken.None);
    }

    public static Task<BatchResult> Run(this Scenario scenario, StudyPlans plans, Batch batch) =>
        DirectTrader.MarketFor(scenario, plans.Plans).Run(batch);

    public static async Task<BatchResult> Run(this Scenario scenario, int runs = 1, int detailed = 1) =>
        await scenario.Run(await scenario.Planned(), new Batch(0, runs, detailed));

    public static double[] Profits(this BatchResult result, int microgrid) =>
        [.. result.Microgrids[microgrid].Accounts.Select(account => account.Profit)];
}
