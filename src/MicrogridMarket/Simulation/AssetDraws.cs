using MicrogridMarket.Assets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Simulation;

/// <summary>One microgrid's demand and weather in a batch of runs, revealed a period at a time.</summary>
internal sealed class AssetDraws(MarketSetup setup, Microgrid microgrid, int firstRun, int runs)
{
    private readonly AssetInput?[] inputs = [.. microgrid.Assets.Select(asset => asset.Input)];
    private readonly SeriesSampler?[] samplers = [.. microgrid.Assets.Select(asset => asset.Input is not { } input
        ? null
        : SeriesSampler.ForRuns(setup, input.Series, ["asset", microgrid.Name, asset.Name], firstRun, runs))];

    private readonly double[] power = new double[microgrid.Assets.Count * runs];

    /// <summary>The demand or available MW in the current period; 0 for an asset with no input.</summary>
    public double this[int asset, int run] => power[(asset * runs) + run];

    /// <summary>For each asset, its demand or available MW in every period of one run.</summary>
    public static double[][] OfRun(MarketSetup setup, Microgrid microgrid, int run)
    {
        var draws = new AssetDraws(setup, microgrid, run, 1);
        var byPeriod = setup.Timeline.Whole.Map(_ =>
        {
            draws.Advance();
            return draws.power.ToArray();
        });
        return [.. microgrid.Assets.Select((_, a) => Array.ConvertAll(byPeriod, period => period[a]))];
    }

    public void Advance()
    {
        for (var a = 0; a < samplers.Length; a++)
        {
            if (samplers[a] is { } sampler)
            {
                var outcomes = power.AsSpan(a * runs, runs);
                var toPower = inputs[a]!.ToPower;
                sampler.DrawNext(outcomes);
                foreach (ref var outcome in outcomes)
                {
                    outcome = toPower(outcome);
                }
            }
        }
    }
}
