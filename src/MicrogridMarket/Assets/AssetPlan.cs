using MicrogridMarket.Statistics;

namespace MicrogridMarket.Assets;

/// <summary>An asset's plan, by period. An array that does not apply to its kind is empty.</summary>
public sealed class AssetPlan
{
    // Dispatches that differ by no more than this many MW are the same.
    private const double SameDispatch = 1e-7;
    private const double NegligibleProbability = 1e-9;

    /// <summary>MW of its own output.</summary>
    public required double[] Power { get; init; }

    /// <summary>MW held as reserve.</summary>
    public required double[] Reserve { get; init; }

    /// <summary>The demand or available MW that the plan assumed.</summary>
    public required double[] Input { get; init; }

    /// <summary>MWh in storage at the period's end.</summary>
    public required double[] StateOfCharge { get; init; }

    /// <summary>The planned commitment.</summary>
    public required bool[] On { get; init; }

    /// <summary>For plant that is committed to a direction: 1 to generate, -1 to pump and 0 to stand idle.</summary>
    public required int[] Mode { get; init; }

    /// <summary>
    /// Whether a stochastic plan leaves the dispatch to real time, so that the power here is only a mean.
    /// </summary>
    public required bool[] VariesByScenario { get; init; }

    /// <summary>Any further figures of its own kind, by period.</summary>
    [System.Text.Json.Serialization.JsonInclude]
    internal double[][] Details { get; init; } = [];

    /// <summary>The mean of the plans for several planning scenarios, which share their commitment.</summary>
    /// <param name="plans">By scenario.</param>
    /// <param name="probabilities">Likewise.</param>
    /// <param name="isOut">
    /// By scenario and period. The plan is for the asset in service, so an outage does not count.
    /// </param>
    internal static AssetPlan MeanOf(AssetPlan[] plans, double[] probabilities, Func<int, int, bool>? isOut = null)
    {
        var first = plans[0];
        var inService = new double[first.Power.Length];
        var varies = new bool[first.Power.Length];
        for (var t = 0; t < varies.Length; t++)
        {
            var outOfService = 0.0;
            for (var s = 0; s < plans.Length; s++)
            {
                outOfService += isOut?.Invoke(s, t) == true ? probabilities[s] : 0;
                var distance =
                    Math.Abs(plans[s].Power[t] - first.Power[t]) + Math.Abs(plans[s].Reserve[t] - first.Reserve[t]);
                varies[t] |= distance > SameDispatch;
            }

            inService[t] = 1 - outOfService;
        }

        double[] Mean(Func<AssetPlan, double[]> part) => Weighted.Sum(plans.Select(part), probabilities);
        double[] MeanInService(Func<AssetPlan, double[]> part) =>
            first.StateOfCharge.Length > 0
                ? Mean(part)
                : [.. Mean(part).Select((mean, t) => inService[t] > NegligibleProbability ? mean / inService[t] : 0)];

        return new AssetPlan
        {
            Power = MeanInService(plan => plan.Power),
            Reserve = MeanInService(plan => plan.Reserve),
            Input = Mean(plan => plan.Input),
            StateOfCharge = Mean(plan => plan.StateOfCharge),
            On = first.On,
            Details = [.. first.Details.Select((_, t) => Mean(plan => plan.Details[t]))],
            Mode = first.Mode,
            VariesByScenario = varies,
        };
    }

    /// <summary>Whether another plan has the same commitment, inputs and dispatch.</summary>
    internal bool Matches(AssetPlan other)
    {
        static bool Same(double[] own, double[] others) =>
            own.Zip(others).All(pair => Math.Abs(pair.First - pair.Second) <= SameDispatch);
        return Same(Power, other.Power)
            && Same(Reserve, other.Reserve)
            && Same(Input, other.Input)
            && On.SequenceEqual(other.On)
            && VariesByScenario.SequenceEqual(other.VariesByScenario);
    }

    /// <summary>The same dispatch, as one that binds its bids.</summary>
    internal AssetPlan WithOneScenario() => MeanOf([this], [1]);

    /// <summary>The plan for some of its periods.</summary>
    internal AssetPlan Part(Range periods)
    {
        T[] Of<T>(T[] values) => values.Length == 0 ? values : values[periods];
        return new()
        {
            Power = Of(Power),
            Reserve = Of(Reserve),
            Input = Of(Input),
            StateOfCharge = Of(StateOfCharge),
            On = Of(On),
            Details = Of(Details),
            Mode = Of(Mode),
            VariesByScenario = Of(VariesByScenario),
        };
    }

    /// <summary>This plan, followed by that for the next periods.</summary>
    internal AssetPlan Then(AssetPlan next) =>
        new()
        {
            Power = [.. Power, .. next.Power],
            Reserve = [.. Reserve, .. next.Reserve],
            Input = [.. Input, .. next.Input],
            StateOfCharge = [.. StateOfCharge, .. next.StateOfCharge],
            On = [.. On, .. next.On],
            Details = [.. Details, .. next.Details],
            Mode = [.. Mode, .. next.Mode],
            VariesByScenario = [.. VariesByScenario, .. next.VariesByScenario],
        };
}
