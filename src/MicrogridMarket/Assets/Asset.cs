using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>A load or a piece of plant: its data, and the way to its part in plans and in runs.</summary>
internal abstract record Asset : ScenarioPart
{
    /// <summary>The most MW, or MWh, of one asset. Beyond it, rounding would swamp the 1e-9 MW that the auction tells apart.</summary>
    public const double MaxQuantity = 1e6;

    [Name]
    [Key("Its name, unique within the microgrid.")]
    public required string Name { get; init; }

    /// <summary>The demand or weather that it learns period by period, if any.</summary>
    public virtual AssetInput? Input => null;

    /// <summary>Its greatest power in MW, to catch a value that is given in another unit.</summary>
    public abstract double Size { get; }

    /// <summary>What each MW of its own output means for electricity, heat and gas.</summary>
    public virtual ConversionFactors Conversion => ConversionFactors.Electric;

    /// <summary>Adds its part of a plan to a model.</summary>
    public abstract AssetFormulation Formulate(FormulationContext scope);

    /// <summary>Prepares to bid and dispatch around its plan for the whole study.</summary>
    public abstract AssetOperator Operate(AssetPlan plan, OperatingContext context);
}
