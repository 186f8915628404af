using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;

namespace MicrogridMarket.Planning;

/// <summary>What ties a plan to the periods after its horizon. Arrays are by asset.</summary>
internal sealed record Boundary
{
    /// <summary>Every store ends at its initial state of charge, and nothing else is tied.</summary>
    public static Boundary None { get; } = new();

    /// <summary>The MWh at which each store with <c>cycle: study</c> is to end.</summary>
    public double[]? StatesOfCharge { get; init; }

    /// <summary>Gives the peak import of a billing period that reaches beyond the horizon.</summary>
    public PeakGuide? PeakGuide { get; init; }

    /// <summary>For a central operator: by the study's period, whether the microgrid's connection is out.</summary>
    public bool[]? CutOffs { get; init; }

    /// <summary>For a central operator: the run whose own random numbers the assets have.</summary>
    public int? Run { get; init; }

    /// <summary>The look-ahead plan for the periods after the horizon.</summary>
    public AssetPlan[]? Later { get; init; }

    /// <summary>
    /// For a rolling window: the price per MWh at which every store aims at its initial state of charge. A surplus is
    /// free.
    /// </summary>
    public double? RefillPrice { get; init; }

    /// <summary>
    /// For a rolling window: what the window before planned for these periods, which binds starts that need notice.
    /// </summary>
    public AssetPlan[]? Announced { get; init; }

    /// <summary>Null unless the asset is a store that may leave its initial state of charge at midnight.</summary>
    public StorageTarget? TargetOf(MarketRules rules, Microgrid microgrid, int asset)
    {
        if (RefillPrice is { } price && microgrid.Assets[asset] is IStore { Rating: var rating })
        {
            return new StorageTarget(rating.Initial, price / rating.DischargeEfficiency, SurplusPrice: 0);
        }

        if (microgrid.Assets[asset] is not IStore { Cycle: Cycle.Study } store)
        {
            return null;
        }

        // A heat pump makes several MWh of heat from one of electricity, for which no load may be shed.
        var isHeat = microgrid.Assets[asset].Conversion.Heat > 0;
        var heatPerElectricity = microgrid
            .Assets.Where(each => isHeat && each.Conversion.Power < 0)
            .Select(each => each.Conversion.Heat / -each.Conversion.Power)
            .Append(1)
            .Max();
        var deficitPrice = StorageDeficit.PriceFor(rules, microgrid) / heatPerElectricity;

        // No energy price can make it pay to end with a surplus.
        var surplusPrice =
            (Math.Max(0, -rules.PriceFloor) + rules.Tick)
            / (store.Rating.ChargeEfficiency * store.Rating.DischargeEfficiency);
        return new StorageTarget(StatesOfCharge?[asset] ?? store.Rating.Initial, deficitPrice, surplusPrice);
    }
}
