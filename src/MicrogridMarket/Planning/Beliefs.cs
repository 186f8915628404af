using MicrogridMarket.Assets;

namespace MicrogridMarket.Planning;

/// <summary>
/// How a plan's view of tomorrow differs from the forecasts. Each function takes the day's period, from 0.
/// </summary>
public sealed record Beliefs
{
    /// <summary>Added to the energy price, per MWh.</summary>
    public Func<int, double> PriceShift { get; init; } = _ => 0;

    /// <summary>Multiplies every load.</summary>
    public Func<int, double> LoadScale { get; init; } = _ => 1;

    /// <summary>Multiplies every heat load, in place of <see cref="LoadScale"/>.</summary>
    internal Func<int, double>? HeatScale { get; init; }

    /// <summary>Multiplies the available wind and solar power, up to each plant's capacity.</summary>
    public Func<int, double> RenewableScale { get; init; } = _ => 1;

    internal double ScaleOf(InputRole role, int t) =>
        (
            role switch
            {
                InputRole.Renewable => RenewableScale,
                InputRole.Heat => HeatScale ?? LoadScale,
                _ => LoadScale,
            }
        )(t);
}
