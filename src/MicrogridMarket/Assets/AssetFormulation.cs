using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>
/// An asset in a plan's model. Its commitment is added once, on construction. Its dispatch is added once for each
/// future that the plan considers.
/// </summary>
internal abstract class AssetFormulation
{
    /// <param name="input">Its demand or available power in each period, in MW; empty if it has no input.</param>
    public abstract AssetDispatch AddDispatch(double[] input);

    /// <summary>The keys that can force it to give power, for the message when no plan exists.</summary>
    public virtual string? ForcedBy(int t) => null;
}

/// <summary>What an asset does in each period of one future. A null array stands for "does not apply".</summary>
/// <param name="Power">MW into the microgrid. A load is its full demand, negative.</param>
internal sealed record AssetDispatch(Expression[] Power)
{
    /// <summary>MW.</summary>
    public Expression[]? Reserve { get; init; }

    /// <summary>MW of load that earns the retail price and may be shed.</summary>
    public Expression[]? Demand { get; init; }

    /// <summary>The most MW that it could give, given its commitment alone.</summary>
    public Expression[]? Supply { get; init; }

    /// <summary>A natural power, and the MW, 0 or more, by which it is turned below that. The default is any power of 0 or more.</summary>
    public (double[] Natural, Expression[] Below)? Floor { get; init; }

    /// <summary>MWh at the period's end.</summary>
    public Expression[]? Stored { get; init; }

    /// <summary>1 or 0.</summary>
    public Expression[]? On { get; init; }

    /// <summary>Money in the period.</summary>
    public Expression[]? Cost { get; init; }

    /// <summary>Kg in the period.</summary>
    public Expression[]? Emission { get; init; }

    public AssetPlan Read(Solution solution, double[] input) => new(
        solution[Power],
        Reserve is null ? new double[Power.Length] : solution[Reserve],
        input,
        Stored is null ? [] : solution[Stored],
        On is null ? [] : Array.ConvertAll(solution[On], on => on > 0.5),
        new bool[Power.Length]);
}
