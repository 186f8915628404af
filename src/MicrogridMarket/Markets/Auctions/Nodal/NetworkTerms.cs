using MicrogridMarket.Networks;

namespace MicrogridMarket.Markets;

/// <summary>The network's side of one auction.</summary>
/// <param name="Model">Its rows.</param>
/// <param name="LoadScale">On its own loads.</param>
/// <param name="ViolationPrice">Per MWh of a limit's most effective relief.</param>
internal readonly record struct NetworkTerms(LinearNetwork Model, double LoadScale, double ViolationPrice);

/// <summary>What one auction decided for the network.</summary>
/// <param name="Terms">What it was given.</param>
/// <param name="Dispatch">By place, the MW that are sold there, or by which its load is curtailed.</param>
/// <param name="Limits">Those that have a price.</param>
/// <param name="Imbalance">
/// The MW that the linear model needs at the slack bus, and that no one could give or take.
/// </param>
/// <param name="Cost">
/// Per hour: curtailed loads at their prices, and the penalties on limits and on the imbalance.
/// </param>
internal sealed record NetworkClearing(
    NetworkTerms Terms,
    double[] Dispatch,
    LimitPrice[] Limits,
    double Imbalance,
    double Cost
)
{
    /// <summary>
    /// The MW that the auction bought beyond what the microgrids did: the network's loads and its linear losses.
    /// </summary>
    public double Demand { get; } = DemandOf(Terms, Dispatch) - Imbalance;

    private static double DemandOf(NetworkTerms terms, double[] dispatch)
    {
        var balance = terms.Model.Balance;
        var demand = balance.Needed(terms.LoadScale);
        for (var place = 0; place < dispatch.Length; place++)
        {
            demand += ((place < terms.Model.Connections.FirstLoad ? 1 : 0) - balance.ByPlace[place]) * dispatch[place];
        }

        return demand;
    }
}
