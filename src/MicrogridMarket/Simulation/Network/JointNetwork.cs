using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Simulation;

/// <summary>
/// The network in a central operator's plans. It solves a <see cref="JointModel"/>, linearises the network around that
/// dispatch, and solves again until the dispatch settles. Each period's last estimate starts the next plan.
/// </summary>
internal sealed class JointNetwork(Scenario scenario)
{
    // A dispatch has settled when the next moves no voltage by more than this many per unit.
    private const double SettledVoltage = 5e-4;

    // Linear relaxations are cheap, and do most of the settling. Beyond these counts only a broken limit adds a solve.
    private const int MaxRelaxations = 12;
    private const int MaxSearches = 3;

    private readonly NetworkEstimate?[] estimates = new NetworkEstimate?[scenario.Timeline.Count];

    private Connections Connections =>
        field ??= new Connections(
            scenario.Network!.Equations,
            JointModel.InOrder(scenario).ConvertAll(each => each.ConnectionIn(scenario)!.Value)
        );

    private LossCurvature[] Curvatures => field ??= LossCurvature.Of(Connections);

    /// <param name="build">Makes the model with all its microgrids.</param>
    /// <param name="offers">By the model's period.</param>
    /// <param name="loadScales">Likewise, on the network's own loads.</param>
    /// <param name="limits">When a search stops.</param>
    /// <exception cref="InputException">There is no plan.</exception>
    public (JointModel Model, Solution Solution) Solve(
        Func<JointModel> build,
        GridOffer[] offers,
        double[] loadScales,
        SearchLimits limits
    )
    {
        var model = build();
        if (!scenario.HasNetworkEffects)
        {
            return (model, model.Solve(offers, limits));
        }

        var horizon = model.Horizon;
        NetworkEstimate FirstEstimate(int t) =>
            estimates[horizon.First + t] is { } earlier
                ? (earlier with { LoadScale = loadScales[t] }).After(
                    earlier.Dispatch,
                    earlier.EnergyPrice,
                    earlier.Limits
                )
                : NetworkEstimate.Around(
                    Connections,
                    Curvatures,
                    loadScales[t],
                    new double[Connections.Places.Length],
                    offers[t].ImportPrice
                );

        var current = horizon.Map(FirstEstimate);
        var isRelaxed = true;
        for (var solves = 1; ; solves++)
        {
            var solution = model.Solve(offers, isRelaxed ? null : limits, current);
            var next = model.NextEstimates!;
            var voltageChange =
                solves < (isRelaxed ? MaxRelaxations : MaxSearches) ? SettledVoltage : double.PositiveInfinity;
            if (current.Zip(next).All(pair => pair.First.IsNear(pair.Second, voltageChange)))
            {
                if (!isRelaxed)
                {
                    next.CopyTo(estimates, horizon.First);
                    return (model, solution);
                }

                isRelaxed = false;
                solves = 0;
            }

            current = next;
            model = build();
        }
    }
}
