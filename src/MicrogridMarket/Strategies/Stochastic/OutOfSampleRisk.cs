using MicrogridMarket.Planning;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Strategies;

/// <summary>
/// The CVaR of a first stage under the error laws themselves. A plan has been fitted to its few scenarios, so they
/// flatter it. Many samples are ranked by a rough profit, and the second stage is solved for the middle one of each
/// rank's cell.
/// </summary>
internal static class OutOfSampleRisk
{
    private const int Samples = 4000;

    // The narrow cells cover this many times the tail, since the rough profit does not rank every sample rightly.
    private const double TailMargin = 3;
    private const double MaxNarrowShare = 0.5;
    private const int NarrowCells = 100;
    private const int WideCells = 60;

    public static double Cvar(PlanningProblem problem, TwoStageProgramme.Result firstStage, double tail)
    {
        var generator = new ScenarioGenerator(problem, DaySamples.Drawn(problem, Samples));
        var rough = generator.RoughProfits(firstStage.Plan.Plan);
        int[] worstFirst = [.. Enumerable.Range(0, Samples).OrderBy(k => rough[k])];
        var narrowShare = Math.Min(MaxNarrowShare, TailMargin * tail);
        (double Middle, double Width)[] cells =
        [
            .. Cells(0, narrowShare, NarrowCells),
            .. Cells(narrowShare, 1, WideCells),
        ];
        var profits = cells.Select(cell =>
            SecondStageProfit(problem, firstStage, generator.Sample(worstFirst[(int)(cell.Middle * Samples)]))
        );
        return Weighted.LowerTailMean([.. profits], cells.Select(cell => cell.Width), tail);
    }

    private static IEnumerable<(double Middle, double Width)> Cells(double from, double to, int count)
    {
        var width = (to - from) / count;
        return Enumerable.Range(0, count).Select(k => (from + ((k + 0.5) * width), width));
    }

    /// <summary>An emission cap binds the plan's mean, so it does not bind a single outcome.</summary>
    private static double SecondStageProfit(
        PlanningProblem problem,
        TwoStageProgramme.Result firstStage,
        TwoStageScenario scenario
    )
    {
        using var model = new PlanModel(problem, [scenario.RealTime], allowViolations: true);
        model.Commit(firstStage.Plan.Commitment);
        if (firstStage.Bid is { } bid)
        {
            DayAheadStage.Settle(model, [scenario], (_, t) => bid.PositionAt(t, scenario));
        }

        var solution = model.Minimise(model.Objective) ?? throw InfeasibilityDiagnosis.Unexplained(problem);
        return solution[model.Profit(0)];
    }
}
