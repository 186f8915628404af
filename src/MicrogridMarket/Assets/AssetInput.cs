using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>The demand or the weather that an asset depends on.</summary>
/// <param name="role">What it is to a strategy that hedges against it.</param>
/// <param name="series">The series as the scenario gives it.</param>
/// <param name="toPower">Turns an outcome of the series into MW, within physical bounds.</param>
/// <param name="maxPower">The most MW that it can come to.</param>
public sealed class AssetInput(
    InputRole role,
    UncertainSeries series,
    Func<double, double> toPower,
    double maxPower = double.PositiveInfinity
)
{
    // The mean of a power curve is taken over this many equally likely weathers.
    private const int WeatherStrata = 500;

    private static readonly Lazy<double[]> Scores = new(() => SeriesSampler.Strata(WeatherStrata));

    /// <summary>
    /// Whether the series passes through a power curve. The power at the forecast weather is then not the mean power.
    /// </summary>
    public bool IsWeather { get; init; }

    internal InputRole Role => role;

    internal UncertainSeries Series => series;

    internal Func<double, double> ToPower => toPower;

    internal double MaxPower => maxPower;

    /// <summary>It is set where the MW are a factor times the outcome, taken between 0 and a limit.</summary>
    private (double Factor, double Limit)? Linear { get; init; }

    /// <summary>The input of a load, which is never negative.</summary>
    internal static AssetInput OfDemand(InputRole role, UncertainSeries power) =>
        OfLinear(role, power, factor: 1, limit: Asset.MaxQuantity, maxPower: double.PositiveInfinity);

    /// <summary>The input of a plant whose series is the share of its capacity that is available.</summary>
    internal static AssetInput OfAvailability(UncertainSeries shares, double capacity) =>
        OfLinear(InputRole.Renewable, shares, factor: capacity, limit: 1, maxPower: capacity);

    private static AssetInput OfLinear(
        InputRole role,
        UncertainSeries series,
        double factor,
        double limit,
        double maxPower
    ) => new(role, series, outcome => factor * Math.Clamp(outcome, 0, limit), maxPower) { Linear = (factor, limit) };

    /// <summary>Turns the outcomes of some runs into MW. They must fill whole packs.</summary>
    internal void ConvertToPower(Span<double> outcomes, int runs)
    {
        if (Linear is var (factor, limit))
        {
            foreach (ref var outcome in Pack.In(outcomes))
            {
                outcome = factor * Pack.Clamp(outcome, 0, limit);
            }

            return;
        }

        foreach (ref var outcome in outcomes[..runs])
        {
            outcome = toPower(outcome);
        }
    }

    /// <summary>The MW that plans expect.</summary>
    internal double[] Forecast(Horizon horizon) =>
        horizon.Map(t =>
        {
            var period = horizon.First + t;
            var forecast = Series.Forecast[period];
            return IsWeather && Series.Error is { } error
                ? Scores.Value.Select(error.Outcome(horizon.Timeline, period, forecast)).Average(ToPower)
                : ToPower(forecast);
        });
}

/// <summary>What an asset's input stands for.</summary>
public enum InputRole
{
    /// <summary>A demand for electricity, which earns the retail price.</summary>
    Load,

    /// <summary>Available wind or solar power.</summary>
    Renewable,

    /// <summary>A demand for heat.</summary>
    Heat,
}
