using MicrogridMarket.Assets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Simulation;

/// <summary>One microgrid's demand, weather and outages in a batch of runs, revealed a period at a time.</summary>
internal sealed class AssetDraws(MarketSetup setup, Microgrid microgrid, int firstRun, int runs)
{
    private readonly AssetInput?[] inputs = [.. microgrid.Assets.Select(asset => asset.Input)];
    private readonly SeriesSampler?[] samplers = [.. microgrid.Assets.Select(asset => asset.Input is not { } input
        ? null
        : SeriesSampler.ForRuns(setup, input.Series, ["asset", microgrid.Name, asset.Name], firstRun, runs))];

    private readonly (int Asset, OutageSampler Sampler)[] outages = [.. microgrid.Assets.Index().Where(asset => asset.Item is Equipment { Outage: not null }).Select(asset =>
        (asset.Index, new OutageSampler(setup, ((Equipment)asset.Item).Outage!, [microgrid.Name, asset.Item.Name], firstRun, runs)))];

    private readonly double[] power = new double[microgrid.Assets.Count * runs];

    /// <summary>The demand or available MW in the current period; 0 for an asset with no input.</summary>
    public double this[int asset, int run] => power[(asset * runs) + run];

    /// <summary>For each asset, its demand or available MW, and whether it is out, in every period of one run.</summary>
    public static (double[][] Inputs, bool[][] Outages) OfRun(MarketSetup setup, Microgrid microgrid, int run)
    {
        var draws = new AssetDraws(setup, microgrid, run, 1);
        var byPeriod = setup.Timeline.Whole.Map(_ =>
        {
            var states = new AssetState[microgrid.Assets.Count];
            draws.Advance();
            draws.MarkOutages(0, states);
            return (Power: draws.power.ToArray(), States: states);
        });
        return (
            [.. microgrid.Assets.Select((_, a) => Array.ConvertAll(byPeriod, period => period.Power[a]))],
            [.. microgrid.Assets.Select((_, a) => Array.ConvertAll(byPeriod, period => period.States[a].IsOut))]);
    }

    /// <summary>Moves one run's states on to the current period's outages.</summary>
    public void MarkOutages(int run, Span<AssetState> states)
    {
        foreach (var (a, sampler) in outages)
        {
            (states[a].WasOut, states[a].IsOut) = (states[a].IsOut, sampler.IsOut(run));
        }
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

        foreach (var (a, sampler) in outages)
        {
            sampler.Advance();
            for (var r = 0; r < runs; r++)
            {
                power[(a * runs) + r] *= sampler.IsOut(r) ? 0 : 1;
            }
        }
    }
}
