using MicrogridMarket.Markets;

namespace MicrogridMarket.Predispatch;

/// <summary>What pre-dispatch found for one day.</summary>
/// <param name="Day">From 0.</param>
/// <param name="Prices">The indicative local prices.</param>
/// <param name="GridImport">The indicative net import, in MW.</param>
internal sealed record PredispatchDay(int Day, Prices Prices, double[] GridImport)
{
    /// <summary>How often prices were announced; 0 if nothing couples the microgrids.</summary>
    public int Rounds { get; init; }

    /// <summary>The most that further rounds could save, as a fraction of the day's cost.</summary>
    public double Gap { get; init; }

    /// <summary>
    /// How far the cost lies above the bound for units that may be partly on. The true optimum lies between the two.
    /// </summary>
    public double RelaxedGap { get; init; }

    /// <summary>False if it ran out of rounds.</summary>
    public bool HasConverged { get; init; } = true;
}
