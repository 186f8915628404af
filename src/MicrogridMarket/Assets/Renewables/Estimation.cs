using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>
/// Basu et al. (2024), eq. 14 to 17: for a scheduled power P and an available power W, over × E[max(0, P - W)] and
/// under × E[max(0, W - P)]. The expectations include the probabilities of no power and of rated power.
/// </summary>
public sealed record Estimation : ScenarioPart
{
    [Key("The cost of energy that is scheduled, but may not come.", Unit = "per MWh", Min = 0)]
    public double Over { get; init; }

    [Key("The cost of energy that may come, but is not scheduled.", Unit = "per MWh", Min = 0)]
    public double Under { get; init; }

    [Key(
        "The wind speed or irradiance, with its error, whose distribution the costs are taken over.",
        Min = 0,
        Default = "the plant's own series"
    )]
    public UncertainSeries? Weather { get; init; }

    /// <summary>The distribution of a plant's available power in one of the study's periods.</summary>
    internal PowerDistribution DistributionOf(Renewable plant, Timeline timeline, int period)
    {
        var input = Weather is null ? plant.Input : plant.InputFrom(Weather);
        var outcome = input.Series.Error!.Outcome(timeline, period, input.Series.Forecast[period]);
        return new PowerDistribution(score => input.ToPower(outcome(score)), plant.Capacity);
    }
}
