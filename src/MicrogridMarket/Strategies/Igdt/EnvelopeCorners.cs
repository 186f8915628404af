using MicrogridMarket.Assets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Strategies;

/// <summary>The loads and weather at which an IGDT plan is made, or tried.</summary>
/// <param name="problem">The day.</param>
/// <param name="atForecasts">
/// The deterministic plan, whose marginal values say in which direction each load harms.
/// </param>
/// <param name="horizons">By <see cref="UncertainParameter"/>.</param>
internal sealed class EnvelopeCorners(PlanningProblem problem, Plan atForecasts, double[] horizons)
{
    private readonly double load = horizons[(int)UncertainParameter.Load];
    private readonly double renewables = horizons[(int)UncertainParameter.Renewables];

    /// <summary>The case that is worst at the margin.</summary>
    public PlanningScenario Worst => Toward(1, 1, 1);

    /// <summary>The case that is best at the margin.</summary>
    public PlanningScenario Best => Toward(-1, -1, -1);

    /// <summary>
    /// Whether the day-ahead bid is for <see cref="Worst"/>, as it is when leaving the award costs nothing.
    /// </summary>
    public bool BidsWorstCase =>
        load == 0 || Enumerable.Range(0, problem.Horizon.Count).All(t => BidLoad(t) == HarmfulSide(t));

    /// <summary>The case that is bid day-ahead.</summary>
    public PlanningScenario Bid => Under(BidLoad, heat: 1, weather: 1);

    /// <summary>Every combination of the extremes of the loads, the heat loads and the weather.</summary>
    public IEnumerable<PlanningScenario> All()
    {
        int[] Sides(InputRole role, double horizon) =>
            horizon > 0 && problem.Microgrid.Assets.Any(asset => asset.Input?.Role == role) ? [1, -1] : [1];

        return from electricity in Sides(InputRole.Load, load)
            from heat in Sides(InputRole.Heat, load)
            from weather in Sides(InputRole.Renewable, renewables)
            select Toward(electricity, heat, weather);
    }

    /// <summary>Each argument is 1 for the side that harms, and -1 for the other.</summary>
    private PlanningScenario Toward(int electricity, int heat, int weather) =>
        Under(t => electricity * HarmfulSide(t), heat, weather);

    private PlanningScenario Under(Func<int, double> loadSide, int heat, int weather) =>
        problem.ScenarioUnder(
            new Beliefs
            {
                LoadScale = t => 1 + (load * loadSide(t)),
                HeatScale = t => 1 + (load * heat * (atForecasts.HeatValues[t] >= 0 ? 1 : -1)),
                RenewableScale = _ => 1 - (weather * renewables),
            }
        );

    /// <summary>More load lowers the profit where the last MWh costs more than it earns.</summary>
    private double HarmfulSide(int t) => Margin(t) < 0 ? 1 : -1;

    private double Margin(int t) =>
        problem.Microgrid.RetailPrice[problem.Horizon.First + t] - atForecasts.MarginalValues.Energy[t];

    /// <summary>
    /// Eq. (G3): the load, from -1 at its lowest to 1 at its highest, for which both extremes earn the same.
    /// </summary>
    private double BidLoad(int t)
    {
        var setup = problem.Setup;
        if (
            problem.Microgrid.Markets == Participation.RealTime
            || (setup.Grid is null && problem.Outlook.Prices is null)
        )
        {
            return HarmfulSide(t);
        }

        var loss = problem.RealTimeSpread(t) - Margin(t);
        var penalty = setup.Market.DeviationPenalty;
        return penalty > 0 ? Math.Clamp(loss / penalty, -1, 1)
            : loss > 0 ? 1
            : -1;
    }
}
