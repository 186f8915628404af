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
}
