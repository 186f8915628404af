using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>
/// An asset in a plan's model. Its commitment is added once, on construction. Its dispatch is added once for each
/// future that the plan considers.
/// </summary>
internal abstract class AssetFormulation
{
    /// <param name="input">Its demand or available power in each period, in MW; empty if it has no input.</param>
    /// <param name="softConstraints">For rules that not every day can keep.</param>
    public abstract AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints);

    /// <summary>The keys that can force it to give power, for the message when no plan exists.</summary>
    public virtual string? ForcedBy(int t) => null;
}

/// <summary>What an asset does in each period of one future. A null array stands for "does not apply".</summary>
/// <param name="Power">MW of its own output: see <see cref="ConversionFactors"/>. A load is negative, whether it is served or not.</param>
internal sealed record AssetDispatch(Expression[] Power)
{
    /// <summary>MW.</summary>
    public Expression[]? Reserve { get; init; }

    /// <summary>MW of load that earns the retail price, served or not.</summary>
    public Expression[]? Demand { get; init; }

    /// <summary>MW of load that is served unless it is shed.</summary>
    public double[]? FirmLoad { get; init; }

    /// <summary>MW of load that it gives up itself, which is priced as shed.</summary>
    public Expression[]? LostLoad { get; init; }

    /// <summary>MW that count towards the microgrid's headroom rule.</summary>
    public Expression[]? Headroom { get; init; }

    /// <summary>See <see cref="AssetPlan.Mode"/>.</summary>
    public Expression[]? Mode { get; init; }

    /// <summary>Costs that steer the plan but are never paid, by their names in the results.</summary>
    public (string Name, Expression Cost)[] EstimationCosts { get; init; } = [];

    /// <summary>The most MW that it could give, given its commitment alone.</summary>
    public Expression[]? CommittedCapacity { get; init; }

    /// <summary>A natural power, and the MW, 0 or more, by which it is turned below that. The default is any power of 0 or more.</summary>
    public (double[] Natural, Expression[] Below)? Floor { get; init; }

    /// <summary>MWh at the period's end.</summary>
    public Expression[]? StateOfCharge { get; init; }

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
        StateOfCharge is null ? [] : solution[StateOfCharge],
        On is null ? [] : Array.ConvertAll(solution[On], on => on > 0.5),
        new bool[Power.Length])
    {
        Mode = Mode is null ? [] : Array.ConvertAll(solution[Mode], mode => (int)Math.Round(mode)),
    };
}
