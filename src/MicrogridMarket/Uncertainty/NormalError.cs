using System.Runtime.InteropServices;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Vectors;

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
        var packs = Pack.In(outcomes);
        var ofPacks = MemoryMarshal.Cast<double, Pack>(scores);
        for (var k = 0; k < packs.Length; k++)
        {
            packs[k] = forecast + (spread * ofPacks[k]);
        }

        for (var r = packs.Length * Pack.Width; r < outcomes.Length; r++)
        {
            outcomes[r] = forecast + (spread * scores[r]);
        }
    }
}
