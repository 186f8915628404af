namespace MicrogridMarket.Assets;

/// <summary>What a period brings for one asset in one run.</summary>
/// <param name="period">The study's period, from 0.</param>
/// <param name="input">Its demand or available MW.</param>
/// <param name="isOut">Whether it is out of service.</param>
/// <param name="wasOut">Whether it was out of service in the period before.</param>
public readonly struct AssetConditions(int period, double input, bool isOut, bool wasOut)
{
    /// <summary>The study's period, from 0.</summary>
    public int Period => period;

    /// <summary>Its demand or available MW. It is 0 for an asset with no input.</summary>
    public double Input => input;

    /// <summary>Whether it is out of service. It then offers and delivers nothing.</summary>
    public bool IsOut => isOut;

    /// <summary>Whether it was out of service in the period before.</summary>
    public bool WasOut => wasOut;

    /// <summary>The run's commitment, for an asset that may leave its plan. By default it keeps the plan.</summary>
    internal RunStatus Commitment { get; init; }
}

/// <summary>An asset's commitment in one period of one run.</summary>
/// <param name="IsSet">False if it simply follows its plan.</param>
/// <param name="Status">One of the <see cref="Statuses"/>.</param>
/// <param name="Previous">The same for the period before. With no history, it equals the status.</param>
internal readonly record struct RunStatus(bool IsSet, sbyte Status, sbyte Previous)
{
    public static RunStatus Of(int status, int? previous) =>
        new(IsSet: true, (sbyte)status, (sbyte)(previous ?? status));
}
