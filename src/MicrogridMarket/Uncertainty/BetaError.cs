using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using MicrogridMarket.Scenarios;
using Series = MicrogridMarket.Scenarios.Series;

namespace MicrogridMarket.Uncertainty;

/// <summary>
/// A distribution between 0 and a maximum, as for irradiance. Its two shapes follow from the mean and the spread.
/// </summary>
public sealed record BetaError : StandardDeviationError
{
    // With both shapes above this, the distribution is normal, and the incomplete beta function would no longer
    // converge.
    private const double NormalShape = 1e4;

    private const double QuantileAccuracy = 1e-9;
    private const int MaxIterations = 100;

    [Key("The greatest outcome: 1 for an availability, about 1000 for an irradiance.", Min = 0, AboveMin = true)]
    public double Max { get; init; } = 1;

    internal override Func<double, double> Outcome(Timeline timeline, int period, double forecast)
    {
        if (IsCertain(forecast))
        {
            return _ => forecast;
        }

        var mean = forecast / Max;
        var spread = Spread(forecast) / Max;
        var size = (mean * (1 - mean) / (spread * spread)) - 1;
        var a = mean * size;
        var b = (1 - mean) * size;

        if (Math.Min(a, b) > NormalShape)
        {
            return score => forecast + (Max * spread * score);
        }

        return score =>
        {
            // Beta.InvCDF throws where the distribution is very steep. The last estimate is then as good as a double
            // can be.
            var probability = Normal.CDF(0, 1, score);
            Brent.TryFindRoot(
                x => SpecialFunctions.BetaRegularized(a, b, x) - probability,
                0,
                1,
                QuantileAccuracy,
                MaxIterations,
                out var root
            );
            return Max * root;
        };
    }

    internal override string? RuleBrokenBy(Series forecast) =>
        forecast.Values.Select(RuleBrokenBy).FirstOrDefault(rule => rule is not null);

    private string? RuleBrokenBy(double forecast)
    {
        if (forecast < 0 || forecast > Max)
        {
            return $"must lie between 0 and the beta error's max ({Max.Show()}), but is {forecast.Show()}";
        }

        var widest = Math.Sqrt(forecast * (Max - forecast));
        return IsCertain(forecast) || Spread(forecast) < widest
            ? null
            : $"is {forecast.Show()}, where a beta error's standard deviation "
                + $"must be below {widest.Show()}, not {Spread(forecast).Show()}";
    }

    private bool IsCertain(double forecast) => forecast <= 0 || forecast >= Max || Spread(forecast) == 0;
}
