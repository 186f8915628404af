using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

/// <summary>A distribution that is given by its standard deviation, with its mean at the forecast.</summary>
public abstract record StandardDeviationError : ErrorModel
{
    // A relative standard deviation of this size was probably meant as a percentage.
    private const double SuspectFraction = 2;

    [Key("The standard deviation, in the series' own unit.", Min = 0)]
    public double? Sd { get; init; }

    [Key("The standard deviation as a fraction of the forecast's size, in place of `sd`.", Min = 0)]
    public double? RelativeSd { get; init; }

    // Kumar et al. (2023), eq. 13 and 15.
    [Key("The standard deviation as a multiple of the square root of the forecast's size, in place of `sd`.", Min = 0)]
    public double? SqrtSd { get; init; }

    public override IEnumerable<KeyProblem> Validate()
    {
        foreach (var problem in base.Validate())
        {
            yield return problem;
        }

        if (new[] { Sd, RelativeSd, SqrtSd }.Count(spread => spread is not null) != 1)
        {
            yield return new("sd", "give exactly one of sd, relative_sd and sqrt_sd");
        }

        if (RelativeSd is >= SuspectFraction and var fraction)
        {
            yield return KeyProblem.PercentForFraction("relative_sd", fraction);
        }
    }

    /// <summary>The standard deviation at a forecast.</summary>
    internal double Spread(double forecast) =>
        Sd ?? RelativeSd * Math.Abs(forecast) ?? SqrtSd!.Value * Math.Sqrt(Math.Abs(forecast));
}
