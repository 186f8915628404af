using MicrogridMarket.Markets;
using MicrogridMarket.Networks;

namespace MicrogridMarket.Predispatch;

/// <summary>A microgrid's positions for a day, and their cost. It names no asset.</summary>
/// <param name="Energy">Net MW sold, by period.</param>
/// <param name="Reserve">MW held, by period.</param>
/// <param name="Cost">What the whole day costs it, before any trade.</param>
internal sealed record Proposal(double[] Energy, double[] Reserve, double Cost)
{
    /// <summary>Its place among the microgrid's proposals for the day.</summary>
    public int Number { get; init; }

    /// <summary>
    /// The parts of it that other prices could change. The operator may replace each on its own by a part with the same
    /// key from another proposal.
    /// </summary>
    public ProposalPart[] Parts { get; init; } = [];

    /// <summary>What it would sell or buy beyond those parts, whatever becomes of them.</summary>
    public ProposalStep[] Steps { get; init; } = [];

    /// <summary>
    /// By period, the MW by which such changes may raise its energy plus reserve. It is empty if there is no limit.
    /// </summary>
    public double[] RoomToSell { get; init; } = [];

    /// <summary>Likewise, the MW by which they may lower its energy.</summary>
    public double[] RoomToBuy { get; init; } = [];

    /// <summary>For the answer to a call to commit: whether its position had the same commitment already.</summary>
    public bool KeepsCommitment { get; init; }

    /// <summary>Where it connects. It is null without a network.</summary>
    public Connection? Connection { get; init; }

    /// <summary>For a plan, the prices that it expects.</summary>
    public Prices? ExpectedPrices { get; init; }

    /// <summary>
    /// For a plan, the MW by which its strategy's view of its load and weather leaves it shorter than the forecasts do.
    /// It is null if there are none.
    /// </summary>
    public double[]? Shortfall { get; init; }

    /// <summary>Its cost less its revenue.</summary>
    public double NetCost(Prices prices, double hours)
    {
        var revenue = 0.0;
        for (var t = 0; t < Energy.Length; t++)
        {
            revenue += (prices.Energy[t] * Energy[t]) + (prices.Reserve[t] * Reserve[t]);
        }

        return Cost - (hours * revenue);
    }
}

/// <summary>A part of a proposal, over consecutive periods. Only differences between parts have a meaning.</summary>
/// <param name="Id">Which it is.</param>
/// <param name="First">Its first period.</param>
/// <param name="Energy">Net MW sold, from that period on.</param>
/// <param name="Reserve">MW held, likewise.</param>
/// <param name="Cost">Money.</param>
internal sealed record ProposalPart(PartId Id, int First, double[] Energy, double[] Reserve, double Cost);

/// <param name="Key">The same for all parts that can stand in for one another.</param>
/// <param name="Proposal">The <see cref="Proposal.Number"/> of the proposal that it belongs to.</param>
internal readonly record struct PartId(ulong Key, int Proposal);

/// <summary>What the operator has made a microgrid's position from.</summary>
/// <param name="First">The <see cref="Proposal.Number"/> of the proposal that it has changed.</param>
/// <param name="Parts">The parts that have some weight.</param>
internal sealed record Combination(int First, PartId[] Parts);

/// <summary>A step of a bid curve in one period. Any share of it may be taken.</summary>
/// <param name="Period">Within the day and its look-ahead.</param>
/// <param name="Quantity">The further MW that it would sell, or would buy if negative. It may be infinite.</param>
/// <param name="Price">Per MWh.</param>
internal readonly record struct ProposalStep(int Period, double Quantity, double Price);
