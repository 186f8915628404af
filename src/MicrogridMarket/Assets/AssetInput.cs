using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <param name="Role">What it is to a strategy that hedges.</param>
/// <param name="Series">The series as the scenario gives it.</param>
/// <param name="ToPower">Turns an outcome of the series into MW, within physical bounds.</param>
/// <param name="MaxPower">The most MW that it can be.</param>
internal sealed record AssetInput(InputRole Role, UncertainSeries Series, Func<double, double> ToPower, double MaxPower = double.PositiveInfinity)
{
    private static readonly Lazy<double[]> Scores = new(() => SeriesSampler.Strata(500));

    /// <summary>Whether <see cref="ToPower"/> is a power curve, so that the power at the forecast weather is not the mean power.</summary>
    public bool IsWeather { get; init; }

    /// <summary>The MW that plans expect.</summary>
    public double[] Forecast(Horizon horizon) => horizon.Map(t =>
    {
        var forecast = Series.Forecast[horizon.First + t];
        return IsWeather && Series.Error is { } error
            ? Scores.Value.Select(error.Outcome(horizon.Timeline, horizon.First + t, forecast)).Average(ToPower)
            : ToPower(forecast);
    });
}

internal enum InputRole
{
    Load,
    Renewable,
    Heat,
}
