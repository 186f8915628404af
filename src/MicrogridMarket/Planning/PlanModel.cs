using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>One microgrid's day in one future, with its trade, ready to be solved for any objective.</summary>
internal sealed class PlanModel : IDisposable
{
    private readonly PlanningProblem problem;
    private readonly Optimiser optimiser;
    private readonly Trade trade;

    public PlanModel(PlanningProblem problem, double[][] inputs, bool maySpill)
    {
        this.problem = problem;
        Formulation = problem.Formulate(Model);
        CommitmentBinaries = Model.Binaries.Count;
        Operation = Formulation.AddOperation(inputs, maySpill);
        trade = new Trade(Model, problem.Setup.Market, problem.Horizon, problem.Outlook, problem.ForecastOffers, Operation.Export, Operation.Reserve);
        Cost = Operation.Cost + trade.Cost;
        optimiser = new Optimiser(Model);
    }

    public LinearModel Model { get; } = new();

    public MicrogridFormulation Formulation { get; }

    public Operation Operation { get; }

    /// <summary>The full retail revenue less the profit.</summary>
    public Expression Cost { get; set; }

    /// <summary>What a plan minimises unless it is told otherwise.</summary>
    public Expression Objective => Cost + Operation.Steering;

    private int CommitmentBinaries { get; }

    public Solution? Minimise(Expression objective) => optimiser.Minimise(objective, problem.Setup.Solver);

    public DayPlan Read(Solution solution)
    {
        var retail = solution[Operation.FullRetailRevenue];
        var totals = new PlanTotals(
            retail - solution[Cost],
            retail - (problem.Microgrid.RetailPrice * solution[Operation.UnservedEnergy]),
            solution[Operation.Cost],
            Operation.EmissionOf(solution),
            solution.Gap);
        var prices = trade.PricesAt(solution);
        return new DayPlan(Operation.Read(solution, prices) with { Days = [totals] }, prices)
        {
            Commitment = [.. Model.Binaries.Take(CommitmentBinaries).Select(column => Math.Round(solution.Columns[column]))],
        };
    }

    public void Dispose() => optimiser.Dispose();
}
