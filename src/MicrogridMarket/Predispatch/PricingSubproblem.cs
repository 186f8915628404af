using System.IO.Hashing;
using System.Runtime.InteropServices;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// One microgrid's subproblem in the Dantzig–Wolfe decomposition, eq. (D1): its day at given prices. Each asset first
/// answers on its own, by an exact pass. Where those answers together break a constraint, the solver takes the linear
/// relaxation, from the basis of its last solve.
/// </summary>
internal sealed class PricingSubproblem : IDisposable
{
    // In a larger fleet, a live solver for each microgrid would take too much memory. Only its basis is kept then.
    private const int MaxLiveSolvers = 1500;

    // The position that a commitment is chosen for is itself no nearer than this to the best.
    private const double CommitmentGap = 1e-3;

    private readonly LinearModel model = new() { WantsPasses = true };
    private readonly CommitmentLog log = new();
    private readonly PlanningProblem problem;
    private readonly PositionTerms position;

    // Its own cost, as a coefficient for each column and a constant.
    private readonly double[] costs;
    private readonly double fixedCost;
    private readonly bool keepsSolver;
    private readonly bool splitsProposals;

    // These two depend on the commitment.
    private PassSolver? passes;
    private ProposalSplitter? splitter;
    private Optimiser? optimiser;
    private Basis? basis;

    /// <param name="problem">The day.</param>
    /// <param name="fleetSize">The number of microgrids in the study.</param>
    public PricingSubproblem(PlanningProblem problem, int fleetSize)
    {
        this.problem = problem;
        var formulation = problem.Formulate(model);
        var dispatch = formulation.AddDispatch(problem.Forecast.Inputs, allowViolations: true);
        var ownCost = dispatch.CostsAndPenalties;
        if (problem.Microgrid.EmissionCap is { } cap)
        {
            // Whether the cap can be kept is for the plan to say. A proposal must always exist.
            ownCost += dispatch.CapEmission(cap, isSoft: true);
        }

        costs = ownCost.Coefficients(model.ColumnCount);
        fixedCost = ownCost.Constant;
        position = new PositionTerms(dispatch.Export, dispatch.Reserve)
        {
            OfAssets = dispatch.IsSumOfAssets ? dispatch.NetSupply : null,
            ConnectingRows = dispatch.ConnectingRows,
            Limits = formulation.ConnectionLimits,
        };
        model.TrimExcess();

        // The pairs would hold on to the whole formulation, and only a search needs them.
        model.Exclusions.Clear();
        keepsSolver = fleetSize <= MaxLiveSolvers;
        splitsProposals = dispatch.IsSumOfAssets && MasterColumns.TakesParts(fleetSize, problem.Horizon.Count);
    }

    /// <summary>The values of its binaries. There are none until it has committed.</summary>
    private double[] Commitment { get; set; } = [];

    /// <summary>
    /// The commitment that a position was found with. Without a position, it is the last one, which may have been a
    /// trial that did not stand.
    /// </summary>
    public CoordinatedCommitment CommitmentBehind(Combination? combination) =>
        combination is not null && log.SharedBy(combination) is { } shared
            ? new(shared, HasConverged: true)
            : new(Commitment, HasConverged: false);

    public Proposal Propose(Prices prices)
    {
        var columns = AnswerByPasses(prices) ?? AnswerBySolver(prices);
        var cost = fixedCost;
        for (var column = 0; column < costs.Length; column++)
        {
            cost += costs[column] * columns[column];
        }

        return Describe(columns, cost);
    }

    /// <summary>Chooses an integer commitment for an outlook. Its later proposals keep that commitment.</summary>
    /// <param name="withOutlook">The same day, with that outlook.</param>
    /// <param name="combination">What the outlook's position is made from, if the rounds converged on it.</param>
    public Proposal Commit(PlanningProblem withOutlook, Combination? combination)
    {
        var shared = combination is null ? null : log.SharedBy(combination);
        var hasNoChoice = model.Binaries.Count == 0;
        if (shared is not null && (hasNoChoice || withOutlook.Outlook.RecommitmentSpread is null))
        {
            Fix(shared);
            return Propose(withOutlook.ForecastPrices) with { KeepsCommitment = true };
        }

        // That model begins with the same columns as this one, and has the same tangents.
        var limits = problem.Setup.Solver.Limits;
        limits = limits with { Gap = Math.Max(limits.Gap, CommitmentGap), RefinesTangents = false };
        return withOutlook.SolveAllowingViolations(shared ?? Commitment, limits, (plan, solution) =>
        {
            Fix(plan.CommitmentOf(solution));
            var dispatch = plan.Dispatches[0];
            var proposal = Describe(
                solution.Columns,
                solution[dispatch.Costs.Total] + solution[dispatch.Penalties.Total]
            );
            return proposal with { KeepsCommitment = shared is not null && shared.SequenceEqual(Commitment) };
        });
    }

    public void Dispose()
    {
        optimiser?.Dispose();
        optimiser = null;
    }

    private void Fix(double[] commitment)
    {
        if (!commitment.SequenceEqual(Commitment))
        {
            Commitment = commitment;
            passes = null;
            splitter = null;
            optimiser?.FixBinaries(commitment);
        }
    }

    /// <summary>Eq. (D1)'s cost of each column, with the energy that is sold in a given form.</summary>
    private double[] Objective(Prices prices, Expression[] energy)
    {
        var hours = problem.Horizon.Hours;
        double[] objective = [.. costs];
        for (var t = 0; t < energy.Length; t++)
        {
            energy[t].AddTo(objective, -hours * prices.Energy[t]);
            position.Reserve[t].AddTo(objective, -hours * prices.Reserve[t]);
        }

        return objective;
    }

    private double[]? AnswerByPasses(Prices prices)
    {
        if (position.OfAssets is not { } supply || !problem.Setup.Solver.IsTuned)
        {
            return null;
        }

        passes ??= new PassSolver(model, Commitment);
        var columns = passes.Relax(Objective(prices, supply));
        for (var t = 0; t < supply.Length && columns is not null; t++)
        {
            columns[position.Energy[t].Column] = supply[t].ValueAt(columns);
        }

        return columns is not null && passes.IsFeasible(columns) ? columns : null;
    }

    private double[] AnswerBySolver(Prices prices)
    {
        if (optimiser is null)
        {
            optimiser = new Optimiser(model);
            optimiser.TuneForSmallModel();
            optimiser.FixBinaries(Commitment);
            optimiser.StartFrom(basis);
        }

        var solution = optimiser.Relax(Objective(prices, position.Energy))
            ?? throw InfeasibilityDiagnosis.Unexplained(problem);
        if (!keepsSolver)
        {
            basis = optimiser.Basis;
            Dispose();
        }

        return solution.Columns;
    }

    private Proposal Describe(double[] columns, double cost)
    {
        double[] ValuesOf(Expression[] byPeriod) => Array.ConvertAll(byPeriod, each => each.ValueAt(columns));
        var whole = new Proposal(ValuesOf(position.Energy), ValuesOf(position.Reserve), cost)
        {
            Number = log.Add(model.Binaries, columns),
        };
        if (splitsProposals)
        {
            return (splitter ??= NewSplitter()).Split(whole, columns);
        }

        var key = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(Commitment.AsSpan()));
        if (whole.Number == 0)
        {
            log.Assign(key, [.. Enumerable.Range(0, model.Binaries.Count)]);
        }

        return whole with
        {
            Parts = [new(new PartId(key, whole.Number), First: 0, whole.Energy, whole.Reserve, cost)],
        };
    }

    private ProposalSplitter NewSplitter()
    {
        var structure = new BlockStructure(model, Commitment, position.ConnectingRows);
        var created = new ProposalSplitter(structure, position, costs, problem.Horizon.Hours);
        foreach (var (key, columns) in Commitment.Length == 0 ? created.Parts : [])
        {
            log.Assign(key, [.. columns.Select(column => model.Binaries.BinarySearch(column)).Where(k => k >= 0)]);
        }

        return created;
    }
}
