using MicrogridMarket.Markets;

namespace MicrogridMarket.Planning;

/// <summary>One way in which a day may turn out.</summary>
/// <param name="Chance">From 0 to 1.</param>
/// <param name="Inputs">For each asset, its demand or available MW by period.</param>
/// <param name="Offers">The grid's terms for the physical exchange, by period.</param>
internal sealed record Future(double Chance, double[][] Inputs, GridOffer[] Offers);
