namespace MicrogridMarket.Assets;

/// <summary>
/// An asset in a plan's linear model. Its commitment is added once, when it is constructed. Its dispatch is added once
/// for each planning scenario. Periods count from the start of the plan's horizon.
/// </summary>
public abstract class AssetFormulation
{
    /// <summary>Adds the variables and constraints of its dispatch in one planning scenario.</summary>
    /// <param name="input">
    /// Its demand or available power in each period, in MW. It is empty if there is no input.
    /// </param>
    /// <param name="softConstraints">Gives slacks for constraints that not every day can keep.</param>
    public abstract AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints);

    /// <summary>
    /// Names the keys that can force it to give power in a period, for the message when no plan exists.
    /// </summary>
    internal virtual string? ForcedBy(int t) => null;

    /// <summary>
    /// Adds what it could give in real time while the plan has it off. It is null if it cannot start at once.
    /// </summary>
    internal virtual AssetDispatch? AddQuickStart() => null;
}
