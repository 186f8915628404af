using MicrogridMarket.Networks;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Planning;

/// <summary>
/// What a central plan believes of the network in one period: a linear model around its last dispatch, and the limits
/// that it has had to watch. Each solution gives a better estimate, until the dispatch settles.
/// </summary>
internal sealed record NetworkEstimate
{
    private NetworkEstimate(Connections connections, double loadScale, double[] dispatch)
    {
        LoadScale = loadScale;
        Dispatch = dispatch;
        Model = new LinearNetwork(connections, loadScale, dispatch);
    }

    public LinearNetwork Model { get; }

    public double LoadScale { get; init; }

    /// <summary>By place, around which the model is made.</summary>
    public double[] Dispatch { get; }

    /// <summary>The limits that have rows, with their last prices.</summary>
    public LimitPrice[] Limits { get; private init; } = [];

    public LossCurvature[] Curvatures { get; private init; } = [];

    /// <summary>The last price at the slack bus.</summary>
    public double EnergyPrice { get; private init; }

    /// <summary>The first estimate, from a rough dispatch that may break limits.</summary>
    public static NetworkEstimate Around(
        Connections connections,
        LossCurvature[] curvatures,
        double loadScale,
        double[] dispatch,
        double energyPrice
    ) =>
        new NetworkEstimate(connections, loadScale, dispatch) { Curvatures = curvatures }.After(
            dispatch,
            energyPrice,
            []
        );

    /// <summary>
    /// The estimate around a solution, which also watches the worst limits that its power flow breaks.
    /// </summary>
    public NetworkEstimate After(double[] dispatch, double energyPrice, LimitPrice[] limits)
    {
        var next = new NetworkEstimate(Model.Connections, LoadScale, dispatch);
        var broken = next.Model.BrokenLimits(LoadScale, dispatch, limit =>
            Array.Exists(limits, each => each.Limit == limit)
        );
        return next with
        {
            Curvatures = Curvatures,
            EnergyPrice = energyPrice,
            Limits = [.. limits, .. broken.Select(limit => new LimitPrice(limit, Price: 0))],
        };
    }

    /// <summary>Whether the next estimate watches no more limits, and lies within some per unit of this one.</summary>
    public bool IsNear(NetworkEstimate next, double voltageChange) =>
        next.Limits.Length == Limits.Length
        && (!Model.Connections.Equations.IsAc || Model.DistanceTo(LoadScale, next.Dispatch) <= voltageChange);

    public double PriceAt(int microgrid) => Model.PriceAt(Model.Connections.PlaceOf[microgrid], EnergyPrice, Limits);

    /// <summary>The net MW that the dispatch takes from the grid.</summary>
    public double Import() => ImportUnder(Dispatch);

    /// <summary>The same for another dispatch, in the linear model.</summary>
    public double ImportUnder(double[] dispatch) =>
        Model.Balance.Needed(LoadScale) - Weighted.Sum(dispatch, Model.Balance.ByPlace);
}
