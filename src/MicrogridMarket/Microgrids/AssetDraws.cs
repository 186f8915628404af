using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Microgrids;

/// <summary>One microgrid's demand, weather and outages in a batch of runs, drawn a period at a time.</summary>
internal sealed class AssetDraws
{
    private readonly int runs;

    // These are by asset, and are null for one with no input, or with no outages.
    private readonly AssetInput?[] inputs;
    private readonly SeriesSampler?[] series;
    private readonly OutageSampler?[] outages;

    // The current period's MW, by asset and then by run. Each asset's runs fill whole packs.
    private readonly double[] power;
    private readonly int stride;

    public AssetDraws(MarketSetup setup, Microgrid microgrid, int firstRun, int runs, bool isForPlanning = false)
    {
        var assets = microgrid.Assets;
        var seed = setup.MonteCarlo.SeedFor(isForPlanning);
        this.runs = runs;
        inputs = [.. assets.Select(asset => asset.Input)];
        series = new SeriesSampler?[assets.Count];
        outages = new OutageSampler?[assets.Count];
        stride = Pack.LanesFor(runs);
        power = new double[assets.Count * stride];
        foreach (var (a, asset) in assets.Index())
        {
            string[] name = [microgrid.Name, asset.Name];
            if (inputs[a] is { } input)
            {
                series[a] = SeriesSampler.ForStudy(
                    setup.Timeline,
                    setup.MonteCarlo,
                    input.Series,
                    ["asset", .. name],
                    firstRun,
                    runs,
                    isForPlanning
                );
            }

            if (asset is Equipment { Outage: { } outage })
            {
                outages[a] = new OutageSampler(setup.Timeline, seed, outage, name, firstRun, runs);
            }
        }
    }

    /// <summary>
    /// The demand or available MW in the current period. It is 0 during an outage, and with no input.
    /// </summary>
    public double this[int asset, int run] => IsOut(asset, run) ? 0 : power[(asset * stride) + run];

    /// <summary>
    /// Each asset's demand or available MW, and whether it is out of service, in every period of one run.
    /// </summary>
    public static (double[][] Inputs, bool[][] Outages) OfRun(MarketSetup setup, Microgrid microgrid, int run)
    {
        var draws = new AssetDraws(setup, microgrid, run, runs: 1);
        double[][] inputs = [.. microgrid.Assets.Select(_ => new double[setup.Timeline.Count])];
        bool[][] outages = [.. microgrid.Assets.Select(_ => new bool[setup.Timeline.Count])];
        for (var t = 0; t < setup.Timeline.Count; t++)
        {
            draws.Advance();
            for (var a = 0; a < inputs.Length; a++)
            {
                inputs[a][t] = draws[a, 0];
                outages[a][t] = draws.IsOut(a, 0);
            }
        }

        return (inputs, outages);
    }

    /// <summary>By run of a batch, an asset's own random numbers. It is null if the asset draws none.</summary>
    public static Func<int, RunDraws>? OwnNumbers(
        MarketSetup setup,
        Microgrid microgrid,
        int asset,
        int firstRun,
        bool isForPlanning = false
    )
    {
        if (!microgrid.Assets[asset].IsRandom)
        {
            return null;
        }

        var stream = new RandomStream(
            setup.MonteCarlo.SeedFor(isForPlanning),
            "own",
            microgrid.Name,
            microgrid.Assets[asset].Name
        );
        return run => new RunDraws(stream, firstRun + run);
    }

    /// <summary>A planner's own samples. They have another seed than the runs, and never show an actual.</summary>
    public static AssetDraws ForPlanning(MarketSetup setup, Microgrid microgrid, int samples) =>
        new(setup, microgrid, firstRun: 0, samples, isForPlanning: true);

    public bool IsOut(int asset, int run) => outages[asset]?.IsOut(run) == true;

    /// <summary>Tells the assets what the current period brings.</summary>
    public void RevealTo(PortfolioState state)
    {
        for (var a = 0; a < series.Length; a++)
        {
            // An asset with neither an input nor outages always meets the same conditions.
            var packs = series[a] is null && outages[a] is null ? [] : Pack.In(power.AsSpan(a * stride, stride));
            for (var pack = 0; pack < packs.Length; pack++)
            {
                var isOut = outages[a]?.AreOut(pack) ?? default;
                state.Reveal(pack, a, Pack.Where(isOut, 0, packs[pack]), isOut);
            }
        }
    }

    /// <summary>Draws the next period.</summary>
    public void Advance()
    {
        for (var a = 0; a < series.Length; a++)
        {
            outages[a]?.Advance();
            if (series[a] is { } sampler)
            {
                sampler.DrawNext(power.AsSpan(a * stride, runs));
                inputs[a]!.ConvertToPower(power.AsSpan(a * stride, stride), runs);
            }
        }
    }
}
