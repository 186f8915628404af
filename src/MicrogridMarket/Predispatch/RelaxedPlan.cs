using MicrogridMarket.Planning;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Predispatch;

/// <summary>A day's linear relaxation. Only the prices change between rounds, so each answer starts from the last.</summary>
internal sealed class RelaxedPlan : IDisposable
{
    private readonly Optimiser optimiser;
    private readonly Operation operation;
    private readonly PlanningProblem problem;
    private readonly Expression ownCost;

    public RelaxedPlan(PlanningProblem problem)
    {
        var model = new LinearModel();
        this.problem = problem;
        operation = problem.Formulate(model).AddOperation(problem.Forecast.Inputs, maySpill: true);
        if (problem.Microgrid.EmissionCap is { } cap)
        {
            // Whether the cap can be kept is for the plan to say; an answer must always exist.
            var excess = model.Variable();
            model.AtMost(Expression.Sum(operation.Emission) - excess, cap);
            ownCost = problem.Setup.Market.PriceCap * excess;
        }

        ownCost += operation.Cost + operation.Steering;
        optimiser = new Optimiser(model);
    }

    public Position Answer(Prices prices)
    {
        var horizon = problem.Horizon;
        var payments = horizon.Map(t =>
            (-horizon.Hours * prices.Energy[t] * operation.Export[t]) + (-horizon.Hours * prices.Reserve[t] * operation.Reserve[t]));
        var solution = optimiser.Relax(Expression.Sum([ownCost, .. payments])) ?? throw Conflict.Unexplained(problem.Microgrid, horizon);
        return new Position(solution[operation.Export], solution[operation.Reserve], solution[ownCost]);
    }

    public void Hold(double[] commitment) => optimiser.HoldBinaries(commitment);

    public void Dispose() => optimiser.Dispose();
}
