using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Networks;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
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
    private GridOffer[] gridOffers = [];

    // These are by period, and empty without a network. The second is what the losses that its model missed cost an
    // hour.
    private NetworkFormulation[] networks = [];
    private double[] missedLossCosts = [];

    public Horizon Horizon => horizon;

    /// <summary>By period, the network around its solution. It is null without one.</summary>
    public NetworkEstimate[]? NextEstimates { get; private set; }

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
    /// <param name="offers">By period.</param>
    /// <param name="limits">With null, units may be partly on.</param>
    /// <param name="network">By period, if there is one.</param>
    /// <exception cref="InputException">There is no plan.</exception>
    public Solution Solve(GridOffer[] offers, SearchLimits? limits, NetworkEstimate[]? network = null)
    {
        gridOffers = offers;
        var rules = scenario.Market;
        Expression SalesIn(int t, double[] byPlace) =>
            Expression.Sum(
                dispatches.Zip(network![t].Model.Connections.PlaceOf, (dispatch, place) =>
                    byPlace[place] * dispatch.Export[t]
                )
            );
        if (network is not null)
        {
            var typicalPrice = BoxStep.TypicalPrice(Array.ConvertAll(network, estimate => estimate.EnergyPrice));
            networks = horizon.Map(t => new NetworkFormulation(model, scenario, network[t], typicalPrice, byPlace =>
                SalesIn(t, byPlace)
            ));
        }

        // With no plant at all, the linear model's own losses may be beyond anyone to give or take.
        var imbalances = networks.Select(_ => (Deficit: model.Variable(), Surplus: model.Variable())).ToList();
        Expression ExportIn(int t) =>
            network is null
                ? Expression.Sum(dispatches.Select(dispatch => dispatch.Export[t]))
                : SalesIn(t, network[t].Model.Balance.ByPlace)
                    + networks[t].NetSupply
                    + imbalances[t].Deficit
                    - imbalances[t].Surplus;
        feeders = horizon.Map(t =>
            FeederFormulation.Add(
                model,
                offers[t],
                ExportIn(t),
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
        var penalties = dispatches.Select(dispatch => dispatch.Penalties.SoftConstraints + dispatch.Penalties.Storage);
        var imbalancePrice = NodalProgramme.ImbalancePrice(rules, scenario.ViolationPrice);
        var networkPenalties = networks.Zip(imbalances, (each, imbalance) =>
            horizon.Hours * (each.Penalty + (imbalancePrice * (imbalance.Deficit + imbalance.Surplus)))
        );
        var objective = Expression.Sum([.. horizon.Map(CostIn), spillPenalty, .. penalties, .. networkPenalties]);
        using var optimiser = new Optimiser(model);
        var solution = (limits is null ? optimiser.Relax(objective) : optimiser.Minimise(objective, limits))
            ?? throw new InputException(
                "The microgrids have no joint plan: an emission_cap, or an asset's own limits, cannot be kept."
            );
        if (network is not null)
        {
            FindPowerFlows(network[0].Model.Connections, solution, offers, horizon.Map(t => -solution[ExportIn(t)]));
        }

        return solution;
    }

    /// <summary>The system cost of one of the horizon's periods.</summary>
    public Expression CostIn(int t) =>
        Expression.Sum(
            dispatches
                .Select(dispatch => dispatch.Costs.ByPeriod[t])
                .Append(
                    horizon.Hours
                        * (
                            feeders[t].Cost
                            + (networks.ElementAtOrDefault(t)?.Cost ?? 0)
                            + missedLossCosts.ElementAtOrDefault(t)
                        )
                )
        );

    /// <summary>
    /// The marginal value of a MWh of electricity, and of heat in one microgrid, within the floor and the cap. While
    /// the feeder is out, the wholesale price stands in, since the accounts value stores at day-ahead prices.
    /// </summary>
    public EnergyByCarrier ValuesIn(int t, Solution solution, int microgrid)
    {
        double Dual(int row) => scenario.Market.Clip(solution.RowDuals[row] / horizon.Hours);
        return new EnergyByCarrier(
            gridOffers[t].IsOut ? gridOffers[t].WholesalePrice.GetValueOrDefault()
                : NextEstimates is null ? Dual(feeders[t].EnergyRow)
                : scenario.Market.Clip(NextEstimates[t].PriceAt(microgrid)),
            dispatches[microgrid].Heat is { } heat ? Dual(heat.Rows[t]) : 0
        );
    }

    /// <summary>The losses that the linear model missed are bought as the market's operator buys them.</summary>
    private void FindPowerFlows(Connections connections, Solution solution, GridOffer[] offers, double[] imports)
    {
        var next = horizon.Map(t =>
            networks[t]
                .Next(
                    solution,
                    connections.DispatchOf(dispatches.Select(dispatch => solution[dispatch.Export[t]])),
                    feeders[t].EnergyRow,
                    horizon.Hours
                )
        );
        NextEstimates = next;
        missedLossCosts = horizon.Map(t =>
            offers[t].CostOfChange(imports[t], next[t].Import(), scenario.Market.Clip(next[t].EnergyPrice))
        );
    }
}
