using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using MicrogridMarket.Scenarios;
using Series = MicrogridMarket.Scenarios.Series;

namespace MicrogridMarket.Uncertainty;

/// <summary>A law between 0 and a maximum, as for irradiance. Its two shapes follow from the mean and the spread.</summary>
internal sealed record BetaError : SpreadError
{
    [Key("The greatest outcome: 1 for an availability, about 1000 for an irradiance.", Min = 0, AboveMin = true)]
    public double Max { get; init; } = 1;

    public override Func<double, double> Outcome(Timeline timeline, int period, double forecast)
    {
        if (IsCertain(forecast))
        {
            return _ => forecast;
        }

        var (mean, spread) = (forecast / Max, Spread(forecast) / Max);
        var size = (mean * (1 - mean) / (spread * spread)) - 1;
        var (a, b) = (mean * size, (1 - mean) * size);

        // So narrow a beta law is a normal one, and the incomplete beta function would no longer converge.
        if (Math.Min(a, b) > 1e4)
        {
            return score => forecast + (Max * spread * score);
        }

        return score =>
        {
            // Beta.InvCDF throws where the law is very steep; the last estimate is then as good as a double can be.
            var probability = Normal.CDF(0, 1, score);
            Brent.TryFindRoot(x => SpecialFunctions.BetaRegularized(a, b, x) - probability, 0, 1, 1e-9, 100, out var root);
            return Max * root;
        };
    }

    public override string? RuleBrokenBy(Series forecast) => forecast.Values
        .Select(value => value < 0 || value > Max ? $"must lie between 0 and the beta error's max ({Max.Show()}), but is {value.Show()}"
            : !IsCertain(value) && Spread(value) >= Math.Sqrt(value * (Max - value))
                ? $"is {value.Show()}, where a beta error's standard deviation must be below {Math.Sqrt(value * (Max - value)).Show()}, not {Spread(value).Show()}"
                : null)
        .FirstOrDefault(rule => rule is not null);

    private bool IsCertain(double forecast) => forecast <= 0 || forecast >= Max || Spread(forecast) == 0;
}
