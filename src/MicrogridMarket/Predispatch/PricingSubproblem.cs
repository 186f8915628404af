using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// One microgrid's subproblem in the Dantzig–Wolfe decomposition, eq. (D1): the linear relaxation of its day at given
/// prices. Only the prices change between rounds, so each solve starts from the basis of the last.
/// </summary>
internal sealed class PricingSubproblem : IDisposable
{
    private readonly LinearModel model = new();
    private readonly Expression[] export;
    private readonly Expression[] reserve;
    private readonly PlanningProblem problem;
    private readonly Expression ownCost;
    private readonly bool keepsSolver;
    private Optimiser? optimiser;
    private int[]? basis;
    private double[] commitment = [];

    /// <param name="problem">The day.</param>
    /// <param name="keepsSolver">
    /// False keeps only the solver's basis between rounds, which is slower, but saves over a MB.
    /// </param>
    public PricingSubproblem(PlanningProblem problem, bool keepsSolver)
    {
        this.problem = problem;
        this.keepsSolver = keepsSolver;
        var dispatch = problem.Formulate(model).AddDispatch(problem.Forecast.Inputs, allowViolations: true);
        if (problem.Microgrid.EmissionCap is { } cap)
        {
            // Whether the cap can be kept is for the plan to say. A proposal must always exist.
            ownCost = dispatch.CapEmission(cap, isSoft: true);
        }

        ownCost += dispatch.Cost + dispatch.Penalties;
        export = dispatch.Export;
        reserve = dispatch.Reserve;
    }

    public Proposal Propose(Prices prices)
    {
        var horizon = problem.Horizon;
        var payments = horizon.Map(t =>
            (-horizon.Hours * prices.Energy[t] * export[t]) + (-horizon.Hours * prices.Reserve[t] * reserve[t])
        );
        if (optimiser is null)
        {
            optimiser = new Optimiser(model);
            FixCommitment(commitment);
            optimiser.StartFrom(basis);
        }

        var solution = optimiser.Relax(Expression.Sum([ownCost, .. payments]))
            ?? throw InfeasibilityDiagnosis.Unexplained(problem);
        if (!keepsSolver)
        {
            basis = optimiser.Basis;
            Dispose();
        }

        return new Proposal(solution[export], solution[reserve], solution[ownCost]);
    }

    public void FixCommitment(double[] commitment)
    {
        this.commitment = commitment;
        optimiser?.FixBinaries(commitment);
    }

    public void Dispose()
    {
        optimiser?.Dispose();
        optimiser = null;
    }
}
