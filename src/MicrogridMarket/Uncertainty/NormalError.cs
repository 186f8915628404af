using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Uncertainty;

/// <summary>A normal distribution with its mean at the forecast.</summary>
public sealed record NormalError : StandardDeviationError
{
    internal override Func<double, double> Outcome(Timeline timeline, int period, double forecast)
    {
        var spread = Spread(forecast);
        return score => forecast + (spread * score);
    }

    internal override void Outcomes(
        Timeline timeline,
        int period,
        double forecast,
        ReadOnlySpan<double> scores,
        Span<double> outcomes
    )
    {
        var spread = Spread(forecast);
        for (var r = 0; r < outcomes.Length; r++)
        {
            outcomes[r] = forecast + (spread * scores[r]);
        }
    }
}
