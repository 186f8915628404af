using MicrogridMarket.Assets;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Tradeoffs;

/// <summary>A way to find points of a Pareto front with the solver.</summary>
public enum ExactMethod
{
    /// <summary>The epsilon-constraint method.</summary>
    Epsilon,

    /// <summary>Normal boundary intersection.</summary>
    Nbi,

    /// <summary>Weighted sums, which find only the convex hull of the front.</summary>
    Weighted,
}

/// <summary>What a weighted sum multiplies emission by, at its middle point.</summary>
internal enum EmissionWeights
{
    /// <summary>The front's range of cost over its range of emission.</summary>
    Range,

    /// <summary>
    /// Each unit's price penalty factor: its cost over its emission at full output (Kumar et al. 2023).
    /// </summary>
    PenaltyFactors,

    /// <summary>
    /// One factor for all: that of the last unit needed for the peak load, taken from the lowest factor up.
    /// </summary>
    CommonPenaltyFactor,
}

/// <summary>
/// A day's Pareto front of cost against emission, at the forecasts. No point uses more penalised slack than the
/// cheapest plan.
/// </summary>
internal sealed class ExactFront
{
    // Costs, or kg, that differ by less than this are equal.
    private const double SameValue = 1e-6;

    // These small weights on the second objective keep the two methods from weakly dominated points.
    private const double EpsilonAugmentation = 1e-6;
    private const double NbiAugmentation = 1e-4;

    private readonly PlanningProblem problem;
    private readonly int threads;

    public ExactFront(PlanningProblem problem, int threads)
    {
        this.problem = problem;
        this.threads = threads;
        (DayPlan Plan, PenalisedSlacks Slacks) End(bool isCheapest) =>
            problem.Solve([problem.Forecast], extend: null, (model, cheapest) =>
            {
                var slacks = PenalisedSlacks.Of(model, cheapest);
                return (
                    model.Read(
                        isCheapest ? CleanestOfCheapest(model, cheapest) : EmissionLimits.Cleanest(model, cheapest)
                    ),
                    slacks
                );
            });

        var ends = InParallel.Map([true, false], threads, End);
        Cheapest = ends[0].Plan;
        Cleanest = ends[1].Plan;
        Slacks = ends[0].Slacks;
    }

    public DayPlan Cheapest { get; }

    public DayPlan Cleanest { get; }

    /// <summary>Those of the cheapest plan.</summary>
    public PenalisedSlacks Slacks { get; }

    private double CostRange => CostOf(Cleanest) - CostOf(Cheapest);

    private double EmissionRange => Cheapest.Emission - Cleanest.Emission;

    /// <summary>What plans minimise: their cost, with any retail revenue forgone and any estimation costs.</summary>
    public static double CostOf(DayPlan plan) =>
        plan.Totals.RetailRevenue
        + plan.Totals.ForgoneRetailRevenue
        - plan.Profit
        - plan.Totals.Rent
        + plan.Totals.EstimationCosts.Values.Sum();

    /// <summary>Cost over emission at full output; null for an asset that has none.</summary>
    public static double? PenaltyFactor(Asset asset) =>
        asset is Generator unit && unit.Emission.At(unit.MaxPower) > 0 && unit.Cost.At(unit.MaxPower) > 0
            ? unit.Cost.At(unit.MaxPower) / unit.Emission.At(unit.MaxPower)
            : null;

    /// <summary>
    /// At most so many plans, cheapest first. Those that repeat another, or are dominated, are dropped.
    /// </summary>
    public List<DayPlan> Points(ExactMethod method, int count, EmissionWeights weights = EmissionWeights.Range)
    {
        double[] shares =
            CostRange > SameValue && EmissionRange > SameValue
                ? [.. Enumerable.Range(1, count - 2).Select(k => k / (count - 1.0))]
                : [];
        var inner = InParallel.Map(shares, threads, share => method switch
            {
                ExactMethod.Epsilon => Within(Cheapest.Emission - (share * EmissionRange)),
                ExactMethod.Nbi => AlongNormal(share),
                _ => Weighted(share / (1 - share), weights),
            });
        return
        [
            .. Fronts
                .NonDominated([Cheapest, Cleanest, .. inner], plan => [-CostOf(plan), -plan.Emission], SameValue)
                .OrderBy(CostOf),
        ];
    }

    /// <summary>The augmented epsilon-constraint method: the cheapest plan under a cap on emission.</summary>
    public DayPlan Within(double cap) =>
        Solve(model =>
        {
            model.Model.AtMost(model.Emission, cap + EmissionLimits.Tolerance(cap));
            var weight = EmissionRange > SameValue ? EpsilonAugmentation * Math.Max(0, CostRange) / EmissionRange : 0;
            model.Penalties += weight * (model.Emission - cap);
        });

    /// <summary>
    /// Minimises cost + weight × factor × emission. What has no penalty factor of its own takes the ratio of the
    /// ranges.
    /// </summary>
    public DayPlan Weighted(double weight, EmissionWeights weights) =>
        Solve(model =>
        {
            var assets = problem.Microgrid.Assets;
            var common =
                weights == EmissionWeights.CommonPenaltyFactor && CommonFactor() is { } last
                    ? last
                    : CostRange / EmissionRange;
            var own = assets.Select(
                (asset, a) =>
                    weights == EmissionWeights.PenaltyFactors && PenaltyFactor(asset) is { } factor
                        ? (factor - common) * Expression.Sum(model.Dispatches[0].Assets[a].Emission!)
                        : 0
            );
            model.Penalties += weight * ((common * model.Emission) + Expression.Sum(own));
        });

    private static Solution CleanestOfCheapest(PlanModel model, Solution cheapest)
    {
        PenalisedSlacks.Of(model, cheapest).Limit(model);
        return model.BreakTies(model.Objective, cheapest, model.Emission);
    }

    private double? CommonFactor()
    {
        var assets = problem.Microgrid.Assets;
        var uncoveredLoad = problem.LoadIn(problem.Forecast).Max();
        double? factor = null;
        foreach (var unit in assets.Where(asset => PenaltyFactor(asset) is not null).OrderBy(PenaltyFactor))
        {
            factor = PenaltyFactor(unit);
            uncoveredLoad -= unit.Size;
            if (uncoveredLoad <= 0)
            {
                break;
            }
        }

        return factor;
    }

    /// <summary>
    /// Normal boundary intersection. With both objectives scaled to 0..1, it goes from (share, 1 - share) along (-1,
    /// -1) as far as it can. Both conditions are inequalities, so that a gap in the front leaves no ray without a
    /// point.
    /// </summary>
    private DayPlan AlongNormal(double share) =>
        Solve(model =>
        {
            var step = model.Model.Variable(-1, 1);
            var cost = model.Objective - model.ViolationPenalty;
            var target = CostOf(Cheapest) + (CostRange * (share - step));
            model.Model.AtMost(cost, target);
            model.Model.AtMost(model.Emission, Cleanest.Emission + (EmissionRange * (1 - share - step)));
            // This replaces the cost in the objective by the target.
            var bothObjectives = (cost - target) + (CostRange / EmissionRange * (model.Emission - Cleanest.Emission));
            model.Penalties += target + (NbiAugmentation * bothObjectives) - cost;
        });

    private DayPlan Solve(Action<PlanModel> extend) => problem.Solve([problem.Forecast], model =>
        {
            Slacks.Limit(model);
            extend(model);
        });
}
