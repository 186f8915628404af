using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using MicrogridMarket.Solving;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Planning;

/// <summary>One period of the network in a central plan: eq. (N7), (N8) and (N11).</summary>
internal sealed class NetworkFormulation
{
    // The curvature's steps end where they have moved a delivery factor by this much. The first has no slope.
    private static readonly double[] StepEnds = [0, 0.001, 0.003, 0.008, 0.02, 0.045, 0.09, 0.16];

    // Where energy is nearly free, curvature is still charged at this share of the typical price, so that plans settle.
    private const double LeastShareOfTypicalPrice = 0.2;

    private readonly LinearModel model;
    private readonly NetworkEstimate estimate;
    private readonly Connections connections;

    // By place of a load, the MW by which it is curtailed.
    private readonly Expression[] curtailed;
    private readonly List<(int Row, double Price)> rows = [];

    /// <param name="model">Takes the variables and the rows.</param>
    /// <param name="setup">The market.</param>
    /// <param name="estimate">The period's.</param>
    /// <param name="typicalPrice">Per MWh.</param>
    /// <param name="salesIn">
    /// Gives the microgrids' part of each of the <see cref="Rows"/> in turn, from its coefficients by place.
    /// </param>
    public NetworkFormulation(
        LinearModel model,
        MarketSetup setup,
        NetworkEstimate estimate,
        double typicalPrice,
        Func<double[], Expression> salesIn
    )
    {
        this.model = model;
        this.estimate = estimate;
        connections = estimate.Model.Connections;
        var places = Enumerable.Range(connections.FirstLoad, connections.Places.Length - connections.FirstLoad);
        double[] loads = [.. places.Select(place => estimate.LoadScale * connections.LoadAt(place))];
        curtailed = Array.ConvertAll(loads, load =>
            load == 0 ? 0 : model.Variable(Math.Min(0, load), Math.Max(0, load))
        );
        Cost = setup.Market.PriceCap * Expression.Sum(curtailed.Where((_, k) => loads[k] > 0));
        var penalties = curtailed
            .Where((_, k) => loads[k] < 0)
            .Select(spilled => setup.Market.PriceFloor * spilled)
            .ToList();
        NetSupply = Surplus(estimate.Model.Balance);
        foreach (var (limit, price, _) in estimate.Limits)
        {
            var row = estimate.Model.RowOf(limit);
            var excess = model.Variable();
            rows.Add((model.AtLeast(salesIn(row.ByPlace) + Surplus(row) + excess, 0), price));
            penalties.Add(setup.ViolationPrice * excess);
        }

        var weight = Math.Max(Math.Abs(estimate.EnergyPrice), LeastShareOfTypicalPrice * typicalPrice);
        penalties.AddRange(estimate.Curvatures.Select(curvature => weight * AddCurvature(curvature, salesIn)));
        Penalty = Expression.Sum(penalties);
    }

    /// <summary>
    /// The MW that it adds to the microgrids' delivered sales at the slack bus. Loads and losses make it negative.
    /// </summary>
    public Expression NetSupply { get; }

    /// <summary>Per hour: its own loads that are shed.</summary>
    public Expression Cost { get; }

    /// <summary>What enters the objective per hour, but is no cost: violations, spill and curvature.</summary>
    public Expression Penalty { get; }

    /// <summary>The rows of the limits and then of the curvatures, each with a first guess at its dual.</summary>
    public IReadOnlyList<(int Row, double Price)> Rows => rows;

    /// <summary>The estimate around a solution.</summary>
    /// <param name="solution">The solution.</param>
    /// <param name="dispatch">The microgrids' net MW in it, by place. Those of the loads are filled in.</param>
    /// <param name="energyRow">The balance at the slack bus.</param>
    /// <param name="hours">What the objective counts an hour's cost as.</param>
    public NetworkEstimate Next(Solution solution, double[] dispatch, int energyRow, double hours)
    {
        solution[curtailed].CopyTo(dispatch, connections.FirstLoad);
        var limits = estimate.Limits.Select(
            (limit, k) => limit with { Price = Math.Max(0, solution.RowDuals[rows[k].Row] / hours) }
        );
        return estimate.After(dispatch, solution.RowDuals[energyRow] / hours, [.. limits]);
    }

    private Expression Surplus(LinearRow row) =>
        Expression.Sum(curtailed.Select((power, k) => row.ByPlace[connections.FirstLoad + k] * power))
        - row.Needed(estimate.LoadScale);

    /// <summary>
    /// Returns the MW that are lost beyond the linear model, in steps on either side of the last dispatch.
    /// </summary>
    private Expression AddCurvature(LossCurvature curvature, Func<double[], Expression> salesIn)
    {
        var moves = new List<Expression>();
        var losses = new List<Expression>();
        for (var k = 1; k <= StepEnds.Length; k++)
        {
            var isLast = k == StepEnds.Length;
            var width = isLast ? double.PositiveInfinity : (StepEnds[k] - StepEnds[k - 1]) / curvature.Slope;
            var slope = k == 1 ? 0 : (StepEnds[k - 1] + StepEnds[isLast ? k - 1 : k]) / 2;
            var up = model.Variable(0, width);
            var down = model.Variable(0, width);
            moves.Add(up - down);
            losses.Add(slope * (up + down));
        }

        var before = Weighted.Sum(curvature.ByPlace, estimate.Dispatch[..connections.FirstLoad]);
        rows.Add((model.Equal(salesIn(curvature.ByPlace) - Expression.Sum(moves), before), 0));
        return Expression.Sum(losses);
    }
}
