using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

/// <summary>
/// The distribution of a series' outcomes. Each outcome is a function of a standard normal score, and the scores carry
/// the dependence between periods and between series (a Gaussian copula).
/// </summary>
public abstract record ErrorModel : ScenarioPart
{
    [Key("The correlation between one normal score and the next.", Min = -1, Max = 1)]
    public double Autocorrelation { get; init; }

    [Name]
    [Key(
        "Series with the same group share their randomness, such as the weather, across microgrids too.",
        Default = "independent"
    )]
    public string? Group { get; init; }

    [Key(
        "The share of its scores' variance that comes from the group: the correlation between two like members.",
        Min = 0,
        Max = 1,
        Default = "1"
    )]
    public double? Correlation { get; init; }

    /// <summary>The outcome in a period, as a function of the score.</summary>
    internal abstract Func<double, double> Outcome(Timeline timeline, int period, double forecast);

    /// <summary>The outcomes in a period, for many scores.</summary>
    internal virtual void Outcomes(
        Timeline timeline,
        int period,
        double forecast,
        ReadOnlySpan<double> scores,
        Span<double> outcomes
    )
    {
        var outcome = Outcome(timeline, period, forecast);
        for (var r = 0; r < outcomes.Length; r++)
        {
            outcomes[r] = outcome(scores[r]);
        }
    }

    /// <summary>The correlation of a period's score with the one before.</summary>
    internal virtual double LagCorrelation(Timeline timeline, int period) => Autocorrelation;

    internal virtual string? RuleBrokenBy(Series forecast) => null;

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Correlation is not null && Group is null)
        {
            yield return new("correlation", "needs a group to be correlated with");
        }
    }
}
