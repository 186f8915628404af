using MicrogridMarket.Evaluation;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Tradeoffs;

namespace MicrogridMarket.Pareto;

internal enum ParetoMethod
{
    Epsilon,
    Nbi,
    Weighted,
    Nsga2,
    Spea2,
}

/// <summary>The options of <c>pareto</c>.</summary>
internal sealed record ParetoOptions(ParetoMethod Method, int Points)
{
    public EmissionWeights Weights { get; init; }

    public CompromiseRule Rule { get; init; }

    public int Population { get; init; } = 100;

    public int Generations { get; init; } = 600;

    public bool IsSearch => Method >= ParetoMethod.Nsga2;
}

/// <param name="Cost">See <see cref="ExactFront.CostOf"/>.</param>
/// <param name="Emission">Kg.</param>
/// <param name="Gap">The solver's proven gap; null for a search.</param>
/// <param name="Schedule">Its schedule, as the assets run it.</param>
internal sealed record FrontPoint(double Cost, double Emission, double? Gap, ScheduleEvaluation Schedule);

/// <summary>One microgrid's front for its first day.</summary>
/// <param name="Options">How it was found.</param>
/// <param name="Points">Cheapest first.</param>
/// <param name="Exact">The same points, or for a search, the epsilon-constraint front that it is judged by.</param>
internal sealed record ParetoStudy(
    ParetoOptions Options,
    IReadOnlyList<FrontPoint> Points,
    IReadOnlyList<FrontPoint> Exact
)
{
    // The hypervolume's reference point lies this far out on both scaled objectives.
    private const double Reference = 1.1;

    // Costs, or kg, that differ by less than this are equal.
    private const double SameValue = 1e-6;

    public int Compromise => Fronts.FuzzyCompromise(Objectives, Options.Rule);

    public double[][] Memberships => Fronts.Memberships(Objectives);

    private List<double[]> Objectives => [.. Points.Select(point => new[] { -point.Cost, -point.Emission })];

    public static ParetoStudy Run(MarketSetup setup, Microgrid microgrid, ParetoOptions options)
    {
        var front = new ExactFront(Schedule.Problem(setup, microgrid), Environment.ProcessorCount);
        var evaluator = new ScheduleEvaluator(setup, microgrid);
        List<FrontPoint> Solve(ExactMethod method) =>
            front
                .Points(method, options.Points, options.Weights)
                .ConvertAll(plan => new FrontPoint(
                    ExactFront.CostOf(plan),
                    plan.Emission,
                    plan.Totals.Gap,
                    evaluator.Evaluate(DaySchedule.Of(plan.Plan))
                ));
        var exact = Solve(
            options.Method switch
            {
                ParetoMethod.Nbi => ExactMethod.Nbi,
                ParetoMethod.Weighted => ExactMethod.Weighted,
                _ => ExactMethod.Epsilon,
            }
        );
        if (!options.IsSearch)
        {
            return new ParetoStudy(options, exact, exact);
        }

        var space = new SearchSpace(evaluator, setup.MonteCarlo.Seed, (front.Slacks.LostLoad, front.Slacks.LostHeat));
        return new ParetoStudy(options, Search(space, options), exact);
    }

    /// <summary>
    /// The area that some points dominate, up to (1.1, 1.1), with both objectives scaled to 0..1 between the exact
    /// ends.
    /// </summary>
    public double? Hypervolume(IReadOnlyList<FrontPoint> points)
    {
        var cheapest = Exact[0];
        var cleanest = Exact[^1];
        var area = 0.0;
        var lowestEmission = Reference;
        foreach (var point in points)
        {
            var cost = (point.Cost - cheapest.Cost) / (cleanest.Cost - cheapest.Cost);
            var emission = (point.Emission - cleanest.Emission) / (cheapest.Emission - cleanest.Emission);
            area += Math.Max(0, Reference - cost) * Math.Max(0, lowestEmission - emission);
            lowestEmission = Math.Min(lowestEmission, emission);
        }

        return Exact.Count > 1 ? area : null;
    }

    private static List<FrontPoint> Search(SearchSpace space, ParetoOptions options)
    {
        var size = Math.Max(options.Population, options.Points);
        var last =
            options.Method == ParetoMethod.Nsga2
                ? Nsga2.Run(space, size, options.Generations)
                : Spea2.Run(space, size, options.Generations);
        var found = Fronts
            .NonDominated(last.Where(each => each.Violation == 0), each => [-each.Cost, -each.Emission], SameValue)
            .OrderBy(each => each.Cost)
            .ToList();

        // Thinning keeps both ends, and drops the point whose neighbours lie closest together.
        while (found.Count > options.Points)
        {
            found.RemoveAt(Enumerable.Range(1, found.Count - 2).MinBy(k => Nsga2.Crowding(found, k)));
        }

        return found.Count > 0
            ? found.ConvertAll(each => new FrontPoint(each.Cost, each.Emission, null, space.Confirm(each)))
            : throw new InvalidOperationException(
                "The search found no schedule that keeps every limit. "
                    + "More --generations, or a larger --population, may find one."
            );
    }
}
