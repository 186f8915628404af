using static System.Runtime.InteropServices.CollectionsMarshal;

namespace MicrogridMarket.Solving;

/// <summary>
/// Hands a <see cref="LinearModel"/> to HiGHS, and tightens its convex terms and complementarity pairs until the gap
/// is proven.
/// </summary>
internal sealed class Optimiser(LinearModel model) : IDisposable
{
    // Up to this many binaries, HiGHS's presolve and heuristics cost more time than they save.
    private const int SmallModel = 400;
    private const double AbsoluteGap = 1e-9;
    private const double PrimalTolerance = 1e-9;
    private const double IntegerTolerance = 1e-8;

    // Tangents are added until they lie within √gap ÷ 100 of the range, but within these limits.
    private const double TangentSpacingDivisor = 100;
    private const double MinTangentSpacing = 1e-7;
    private const double MaxTangentSpacing = 1e-4;

    private static readonly string[] CostlyFeatures =
    [
        "mip_allow_restart",
        "mip_detect_symmetry",
        "mip_heuristic_run_feasibility_jump",
        "mip_heuristic_run_rins",
        "mip_heuristic_run_rens",
        "mip_heuristic_run_root_reduced_cost",
    ];

    private readonly Highs highs = new();

    /// <summary>
    /// Likely values for the first binaries, as pre-dispatch has found them. There may be none. Unless it is null, a
    /// <see cref="Dive"/> comes before any search, and a relaxation that is already whole stands with its own duals.
    /// </summary>
    public double[]? LikelyBinaries { get; set; }

    /// <summary>
    /// The mixed-integer optimum, within a relative gap of its true (quadratic) value. Null if there is none.
    /// </summary>
    public Solution? Minimise(Expression objective, SearchLimits limits)
    {
        var gap = limits.Gap;
        highs.Set("primal_feasibility_tolerance", PrimalTolerance);
        highs.Set("mip_feasibility_tolerance", IntegerTolerance);
        highs.Set("mip_rel_gap", SearchGap(limits));
        highs.Set("mip_abs_gap", AbsoluteGap);

        // Tangents make each trial of strong branching so slow that it costs more than it saves.
        highs.Set("mip_pscost_minreliable", model.ConvexTerms.Count > 0 ? "0" : "8");
        Solution? best = null;
        while (true)
        {
            if (SolveIntegers(objective, limits) is not ({ } approximate, var bound, var isProven, var isRelaxation))
            {
                return best;
            }

            var rowsBefore = model.RowCount;

            // Solving again with its binaries gives a solution its duals, and refines its tangents.
            var exact =
                EnforceExclusions(approximate) ? null
                : isRelaxation && LikelyBinaries is not null && model.ConvexTerms.Count == 0 ? approximate
                : SolveWithBinariesOf(approximate, objective, limits);
            if (
                exact is not null
                && !EnforceExclusions(exact)
                && exact.Objective < (best?.Objective ?? double.PositiveInfinity)
            )
            {
                best = exact;
            }

            // With no new row, another search would only find the same again.
            var addedNoRow = model.RowCount == rowsBefore;
            if (best is null)
            {
                if (addedNoRow)
                {
                    throw new InvalidOperationException(
                        "The solver could not confirm its own plan. Check the scenario for values of extreme size."
                    );
                }

                continue;
            }

            var excess = best.Objective - bound;
            best = best with
            {
                Gap = excess <= AbsoluteGap ? 0 : excess / Math.Max(Math.Abs(best.Objective), Math.Abs(bound)),
            };
            if (addedNoRow || !isProven || best.Gap <= gap)
            {
                return best;
            }
        }
    }

    /// <summary>The optimum with binaries free to be fractions, and the cuts as they stand.</summary>
    public Solution? Relax(Expression objective) =>
        Relax(objective.Coefficients(model.ColumnCount), objective.Constant);

    /// <summary>The same for a cost of each column.</summary>
    public Solution? Relax(double[] costs, double constant = 0)
    {
        model.PassNewPartsTo(highs);
        highs.SetCosts(costs, constant);
        return highs.Solve();
    }

    /// <summary>Where the last relaxation ended.</summary>
    public Basis Basis => highs.Basis;

    public void StartFrom(Basis? basis)
    {
        model.PassNewPartsTo(highs);
        if (basis is not null)
        {
            highs.Basis = basis;
        }
    }

    /// <summary>Drops the solver's safeguards that cost a small, well-scaled model more time than they save.</summary>
    public void TuneForSmallModel()
    {
        highs.Set("simplex_scale_strategy", "0");
        highs.Set("simplex_dual_edge_weight_strategy", "1");
        highs.Set("dual_simplex_cost_perturbation_multiplier", 0);
    }

    /// <summary>Holds the first binaries at given values in later relaxations.</summary>
    public void FixBinaries(double[] values)
    {
        model.PassNewPartsTo(highs);
        highs.SetBounds(AsSpan(model.Binaries)[..values.Length], values, values);
    }

    public void Dispose() => highs.Dispose();

    /// <summary>Half the gap is left for the tangents, if there are any.</summary>
    private double SearchGap(SearchLimits limits) => model.ConvexTerms.Count > 0 ? limits.Gap / 2 : limits.Gap;

    private bool EnforceExclusions(Solution solution) =>
        model.Exclusions.FindAll(pairs => pairs.EnforceIfBroken(solution.Columns)).Count > 0;

    private Search SolveIntegers(Expression objective, SearchLimits limits)
    {
        if (Relax(objective) is not { } relaxed)
        {
            return default;
        }

        if (limits.IsTuned && model.Binaries.TrueForAll(column => Binary.IsWhole(relaxed.Columns[column])))
        {
            return new Search(relaxed, relaxed.Objective, IsProven: true, IsRelaxation: true);
        }

        if (
            limits.IsTuned
            && LikelyBinaries is { } likely
            && new Dive(highs, model.Binaries, likely, SearchGap(limits)).Run(relaxed) is { } found
        )
        {
            return new Search(found.Best, found.Bound, IsProven: true, IsRelaxation: false);
        }

        var isLarge = model.Binaries.Count > SmallModel || !limits.IsTuned;
        foreach (var feature in CostlyFeatures)
        {
            highs.Set(feature, isLarge ? "true" : "false");
        }

        // With an unbounded column, HiGHS 1.12 can cut off the optimum and still report a gap of 0
        // (github.com/ERGO-Code/HiGHS/issues/3273). So for the search, every column gets bounds.
        model.BoundOpenColumns(highs, model.ArtificialBound);
        highs.Set("presolve", isLarge ? "on" : "off");
        var solution = highs.SolveIntegers(AsSpan(model.Binaries), limits.NodeLimit, out var bound, out var isProven);
        highs.Set("presolve", "off");
        model.BoundOpenColumns(highs, double.PositiveInfinity);
        return new Search(solution, bound, isProven, IsRelaxation: false);
    }

    /// <summary>
    /// Fixes the binaries, which gives exact values and duals, and adds tangents until the outputs stand still.
    /// </summary>
    private Solution? SolveWithBinariesOf(Solution approximate, Expression objective, SearchLimits limits)
    {
        var values = model.Binaries.ConvertAll(j => Math.Round(approximate.Columns[j])).ToArray();
        FixBinaries(values);

        // A tangent at distance d understates a square by d², so this errs by far less than the gap.
        var share = Math.Clamp(Math.Sqrt(limits.Gap) / TangentSpacingDivisor, MinTangentSpacing, MaxTangentSpacing);
        var refined = limits.RefinesTangents ? model.ConvexTerms : [];
        Solution? solution;
        do
        {
            model.PassNewPartsTo(highs);
            solution = highs.Solve();
        } while (solution is not null && refined.FindAll(term => term.Refine(solution.Columns, share)).Count > 0);

        highs.SetBounds(AsSpan(model.Binaries), new double[values.Length], [.. values.Select(_ => 1.0)]);
        if (solution is null)
        {
            return null;
        }

        refined.ForEach(term => term.SetTrueValue(solution.Columns));
        return solution with { Objective = solution[objective] };
    }

    /// <summary>Where one search for whole binaries ended.</summary>
    /// <param name="Best">It is null if there is no solution.</param>
    /// <param name="Bound">The least objective that it has not ruled out.</param>
    /// <param name="IsProven">False if it ran out of nodes.</param>
    /// <param name="IsRelaxation">Whether the relaxation was whole already.</param>
    private readonly record struct Search(Solution? Best, double Bound, bool IsProven, bool IsRelaxation);
}
