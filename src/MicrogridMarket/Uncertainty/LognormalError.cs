using MathNet.Numerics.Distributions;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

internal sealed record LognormalError : SpreadError
{
    public override Func<double, double> Outcome(Timeline timeline, int period, double forecast)
    {
        // A positive variable with mean 0 is always 0.
        if (forecast < 1e-100)
        {
            return _ => 0;
        }

        var law = LogNormal.WithMeanVariance(forecast, Math.Pow(Spread(forecast), 2));
        var (mu, sigma) = (law.Mu, law.Sigma);
        return score => Math.Exp(mu + (sigma * score));
    }

    public override string? RuleBrokenBy(Series forecast) =>
        forecast.Values.Any(value => value < 0) ? "must not be negative under a lognormal error; use a normal one" : null;
}
