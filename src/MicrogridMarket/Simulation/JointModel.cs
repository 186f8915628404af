using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Simulation;

/// <summary>
/// All microgrids and the feeder in one mixed-integer programme, as a central operator would plan them.
/// </summary>
internal sealed class JointModel(Scenario scenario, Horizon horizon)
{
    private readonly LinearModel model = new();
    private readonly List<MicrogridDispatch> dispatches = [];
    private FeederFormulation[] feeders = [];

    /// <summary>In the order in which the microgrids were added.</summary>
    public IReadOnlyList<MicrogridDispatch> Dispatches => dispatches;

    /// <summary>The microgrids in order of name, so that their order in the file changes nothing.</summary>
    public static List<Participant> InOrder(Scenario scenario) =>
        [.. scenario.Microgrids.OrderBy(microgrid => microgrid.Name, StringComparer.Ordinal)];

    public MicrogridDispatch Add(
        Microgrid microgrid,
        double[][] inputs,
        bool[][] outages,
        Plan? earlier = null,
        Boundary? boundary = null
    )
    {
        var formulation = new MicrogridFormulation(model, scenario, microgrid, horizon, earlier, outages, boundary);
        dispatches.Add(formulation.AddDispatch(inputs, allowViolations: true));
        return dispatches[^1];
    }

    /// <summary>Joins the microgrids to the grid's offers, and finds the least system cost.</summary>
    /// <exception cref="InputException">There is no plan.</exception>
    public Solution Solve(GridOffer[] offers, SearchLimits limits)
    {
        var rules = scenario.Market;
        feeders = horizon.Map(t =>
            FeederFormulation.Add(
                model,
                offers[t],
                Expression.Sum(dispatches.Select(dispatch => dispatch.Export[t])),
                Expression.Sum(dispatches.Select(dispatch => dispatch.Reserve[t])),
                rules.ReserveRequirement[horizon.First + t],
                rules.ReserveShortagePrice
            )
        );

        // It spills where the auction would: when the price would otherwise fall below the floor. That penalty is no
        // cost.
        var spillPrice = Math.Max(0, -rules.PriceFloor) + rules.Tick;
        var spillPenalty =
            horizon.Hours * spillPrice * Expression.Sum(dispatches.SelectMany(dispatch => dispatch.Spilled));
        var penalties = dispatches.Select(dispatch => dispatch.SoftConstraintPenalty + dispatch.StoragePenalty);
        using var optimiser = new Optimiser(model);
        return optimiser.Minimise(Expression.Sum([.. horizon.Map(CostIn), spillPenalty, .. penalties]), limits)
            ?? throw new InputException(
                "The microgrids have no joint plan: an emission_cap, or an asset's own limits, cannot be kept."
            );
    }

    /// <summary>The system cost of one of the horizon's periods.</summary>
    public Expression CostIn(int t) =>
        Expression.Sum(dispatches.Select(dispatch => dispatch.PeriodCosts[t]).Append(horizon.Hours * feeders[t].Cost));

    /// <summary>
    /// The marginal value of a MWh of electricity, and of heat in one microgrid, within the floor and the cap.
    /// </summary>
    public EnergyByCarrier ValuesIn(int t, Solution solution, int microgrid)
    {
        double Dual(int row) => scenario.Market.Clip(solution.RowDuals[row] / horizon.Hours);
        return new EnergyByCarrier(
            Dual(feeders[t].EnergyRow),
            dispatches[microgrid].Heat is { } heat ? Dual(heat.Rows[t]) : 0
        );
    }
}
