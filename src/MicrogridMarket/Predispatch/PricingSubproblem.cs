using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Predispatch;

/// <summary>A day's linear relaxation. Only the prices change between rounds, so each answer starts from the last.</summary>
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
    /// <param name="keepsSolver">False keeps only the solver's basis between rounds, which is slower, but saves over a MB.</param>
    public PricingSubproblem(PlanningProblem problem, bool keepsSolver)
    {
        (this.problem, this.keepsSolver) = (problem, keepsSolver);
        var operation = problem.Formulate(model).AddDispatch(problem.Forecast.Inputs, maySpill: true);
        if (problem.Microgrid.EmissionCap is { } cap)
        {
            // Whether the cap can be kept is for the plan to say; an answer must always exist.
            var excess = model.Variable();
            model.AtMost(Expression.Sum(operation.Emission) - excess, cap);
            ownCost = problem.Setup.Market.PriceCap * excess;
        }

        ownCost += operation.Cost + operation.Penalties;
        (export, reserve) = (operation.Export, operation.Reserve);
    }

    public Proposal Propose(Prices prices)
    {
        var horizon = problem.Horizon;
        var payments = horizon.Map(t =>
            (-horizon.Hours * prices.Energy[t] * export[t]) + (-horizon.Hours * prices.Reserve[t] * reserve[t]));
        if (optimiser is null)
        {
            optimiser = new Optimiser(model);
            Hold(commitment);
            optimiser.StartFrom(basis);
        }

        var solution = optimiser.Relax(Expression.Sum([ownCost, .. payments])) ?? throw InfeasibilityDiagnosis.Unexplained(problem.Microgrid, horizon);
        if (!keepsSolver)
        {
            basis = optimiser.Basis;
            Dispose();
        }

        return new Proposal(solution[export], solution[reserve], solution[ownCost]);
    }

    public void Hold(double[] commitment)
    {
        this.commitment = commitment;
        optimiser?.HoldBinaries(commitment);
    }

    public void Dispose()
    {
        optimiser?.Dispose();
        optimiser = null;
    }
}
