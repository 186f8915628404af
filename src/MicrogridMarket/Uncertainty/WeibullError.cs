using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MicrogridMarket.Scenarios;
using Series = MicrogridMarket.Scenarios.Series;

namespace MicrogridMarket.Uncertainty;

/// <summary>The usual distribution of wind speed, with its mean at the forecast.</summary>
public sealed record WeibullError : ErrorModel
{
    [Key("The shape k. The scale is the forecast ÷ Γ(1 + 1/k).", Min = 0.2, Max = 100)]
    public double Shape { get; init; } = 2;

    internal override Func<double, double> Outcome(Timeline timeline, int period, double forecast)
    {
        var scale = forecast / SpecialFunctions.Gamma(1 + (1 / Shape));

        // The probability of exceeding v is exp(-(v / scale)^k), and that of exceeding the score z is Φ(-z).
        return score => scale * Math.Pow(0 - Math.Log(Normal.CDF(0, 1, -score)), 1 / Shape);
    }

    internal override string? RuleBrokenBy(Series forecast) =>
        forecast.Values.Any(value => value < 0) ? "must not be negative under a weibull error" : null;
}
