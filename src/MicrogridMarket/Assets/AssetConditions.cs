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

    internal Islanding Islanding { get; init; }
}

/// <summary>An asset's commitment in one period of one run.</summary>
/// <remarks>
/// It is one whole number, since small fields that are written and then copied together stall the processor.
/// </remarks>
internal readonly struct RunStatus
{
    // Each status is stored plus this offset, in two bits of its own. So 0 means that none is set.
    private const int Offset = 2;
    private const int Bits = 2;
    private const int LowBits = (1 << Bits) - 1;

    private readonly int packed;

    /// <param name="status">One of the <see cref="Statuses"/>.</param>
    /// <param name="previous">The same for the period before. With no history, it equals the status.</param>
    public RunStatus(int status, int previous) => packed = (status + Offset) | ((previous + Offset) << Bits);

    /// <summary>False if the asset simply follows its plan.</summary>
    public bool IsSet => packed != 0;

    public int Status => (packed & LowBits) - Offset;

    public int Previous => (packed >> Bits) - Offset;
}
