using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

/// <summary>
/// The law of a series' outcomes. Each outcome is a rising function of a standard normal score, and the scores
/// carry the dependence between periods (a Gaussian copula).
/// </summary>
internal abstract record ErrorModel : ScenarioPart
{
    [Key("The correlation between one period's normal score and the next one's.", Min = -1, Max = 1)]
    public double Autocorrelation { get; init; }

    /// <summary>The outcome in one of the study's periods, as a function of the score.</summary>
    public abstract Func<double, double> Outcome(int period, double forecast);

    public virtual string? RuleBrokenBy(Series forecast) => null;
}

/// <summary>A law that is given by its standard deviation, with its mean at the forecast.</summary>
internal abstract record SpreadError : ErrorModel
{
    [Key("The standard deviation, in the series' own unit.", Min = 0)]
    public double? Sd { get; init; }

    [Key("The standard deviation as a fraction of the forecast's size, in place of `sd`.", Min = 0)]
    public double? RelativeSd { get; init; }

    public override IEnumerable<KeyProblem> Validate()
    {
        if ((Sd is null) == (RelativeSd is null))
        {
            yield return new("sd", "give exactly one of sd and relative_sd");
        }
    }

    protected double Spread(double forecast) => Sd ?? RelativeSd!.Value * Math.Abs(forecast);
}
