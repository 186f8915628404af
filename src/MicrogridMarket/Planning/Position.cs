using MicrogridMarket.Markets;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Planning;

/// <summary>What a microgrid trades, by period.</summary>
/// <param name="Energy">Net MW sold.</param>
/// <param name="Reserve">MW held.</param>
internal sealed record Position(double[] Energy, double[] Reserve)
{
    // Positions that differ by no more than this many MW are the same.
    private const double Tolerance = 1e-6;

    /// <summary>What it earns at some prices, with periods of the given hours.</summary>
    public double ValueAt(Prices prices, double hours) =>
        hours * (Weighted.Sum(Energy, prices.Energy) + Weighted.Sum(Reserve, prices.Reserve));

    /// <summary>Whether another is the same, in the periods that both cover.</summary>
    public bool Matches(Position other) =>
        Energy
            .Zip(other.Energy)
            .Concat(Reserve.Zip(other.Reserve))
            .All(pair => Math.Abs(pair.First - pair.Second) <= Tolerance);
}
