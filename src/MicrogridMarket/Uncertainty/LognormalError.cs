using MathNet.Numerics.Distributions;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

/// <summary>A lognormal distribution with its mean at the forecast. Its outcomes are never negative.</summary>
public sealed record LognormalError : StandardDeviationError
{
    // Below this, the square of a forecast would underflow.
    private const double SmallestForecast = 1e-100;

    internal override Func<double, double> Outcome(Timeline timeline, int period, double forecast)
    {
        // A positive variable with mean 0 is always 0.
        if (forecast < SmallestForecast)
        {
            return _ => 0;
        }

        var distribution = LogNormal.WithMeanVariance(forecast, Math.Pow(Spread(forecast), 2));
        var mu = distribution.Mu;
        var sigma = distribution.Sigma;
        return score => Math.Exp(mu + (sigma * score));
    }

    internal override string? RuleBrokenBy(Series forecast) =>
        forecast.Values.Any(value => value < 0)
            ? "must not be negative under a lognormal error; use a normal one"
            : null;
}
