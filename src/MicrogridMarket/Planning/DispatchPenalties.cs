using MicrogridMarket.Solving;

namespace MicrogridMarket.Planning;

/// <summary>Eq. (P1): what enters the objective of a <see cref="MicrogridDispatch"/>, but is never paid.</summary>
internal sealed class DispatchPenalties
{
    // Violating a soft constraint costs this many times the highest other penalty, so it is the very last resort.
    private const double SoftConstraintFactor = 10;

    /// <param name="owner">The microgrid in its model.</param>
    /// <param name="dispatch">All of it but its costs and penalties.</param>
    public DispatchPenalties(MicrogridFormulation owner, MicrogridDispatch dispatch)
    {
        var microgrid = owner.Microgrid;
        var rules = owner.Setup.Market;
        var assets = dispatch.OwnDispatch;
        var scale =
            microgrid.HighestSheddingCost(rules) + microgrid.LostHeatCost(rules) + rules.PriceCap - rules.PriceFloor;
        var spill =
            owner.Horizon.Hours * Math.Max(rules.PriceCap, -rules.PriceFloor) * Expression.Sum(dispatch.Spilled);
        SoftConstraints = SoftConstraintFactor * scale * dispatch.SoftConstraints.Total;
        Violations = spill + SoftConstraints;
        Storage = Expression.Sum(assets.Select(asset => asset.StorageEnd?.Penalty ?? 0));
        EstimationCosts = [.. assets.SelectMany(asset => asset.EstimationCosts)];
        Total = Expression.Sum([
            Violations,
            Storage,
            .. assets.Select(asset => asset.LaterCost),
            .. EstimationCosts.Select(each => each.Cost),
        ]);
    }

    /// <summary>All of those below, and the look-ahead's start-ups.</summary>
    public Expression Total { get; }

    /// <summary>On violated soft constraints.</summary>
    public Expression SoftConstraints { get; }

    /// <summary>The same, plus the penalty on spilling.</summary>
    public Expression Violations { get; }

    /// <summary>On stores that miss their targets at the horizon's end.</summary>
    public Expression Storage { get; }

    /// <summary>Eq. (R2), by their names in the results.</summary>
    public (string Name, Expression Cost)[] EstimationCosts { get; }
}
