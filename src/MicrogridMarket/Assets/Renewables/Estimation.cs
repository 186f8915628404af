using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets.Renewables;

/// <summary>
/// Basu et al. (2024), eq. 14 to 17: for a scheduled power P and an available power W, over × E[max(0, P - W)] and
/// under × E[max(0, W - P)]. The expectations include the chances of no power and of rated power.
/// </summary>
internal sealed record Estimation : ScenarioPart
{
    [Key("The cost of energy that is scheduled, but may not come.", Unit = "per MWh", Min = 0)]
    public double Over { get; init; }

    [Key("The cost of energy that may come, but is not scheduled.", Unit = "per MWh", Min = 0)]
    public double Under { get; init; }

    [Key("The wind speed or irradiance, with its error, whose law the costs are taken over.", Min = 0, Default = "the plant's own series")]
    public UncertainSeries? Weather { get; init; }

    /// <summary>The law of a plant's available power in one of the study's periods.</summary>
    public PowerDistribution DistributionOf(Renewable plant, Timeline timeline, int period)
    {
        var input = Weather is null ? plant.Input : plant.InputFrom(Weather);
        var outcome = input.Series.Error!.Outcome(timeline, period, input.Series.Forecast[period]);
        return new PowerDistribution(score => input.ToPower(outcome(score)), plant.Capacity);
    }

    /// <summary>Both costs of a schedule, over the periods in which any power is available.</summary>
    public (string Name, Expression Cost)[] CostsOf(Renewable plant, FormulationContext scope, Expression[] power, double[] available)
    {
        var (over, under) = (new List<Expression>(), new List<Expression>());
        foreach (var t in Enumerable.Range(0, power.Length).Where(t => available[t] > 0))
        {
            // What may come beyond the schedule is the mean, less the schedule, plus what may be missing.
            var law = DistributionOf(plant, scope.Horizon.Timeline, scope.Horizon.First + t);
            over.Add(scope.Model.ConvexOf(power[t], 1, available[t], law.ExpectedShortfall));
            under.Add(law.Mean - power[t] + over[^1]);
        }

        var hours = scope.Horizon.Hours;
        return [("over_estimation_cost", hours * Over * Expression.Sum(over)), ("under_estimation_cost", hours * Under * Expression.Sum(under))];
    }
}
