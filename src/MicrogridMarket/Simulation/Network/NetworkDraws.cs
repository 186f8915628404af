using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Simulation;

/// <summary>The network's side of each auction in a batch of runs. Its loads are drawn once in each run.</summary>
internal sealed class NetworkDraws(MarketSetup setup, Connections connections, Batch batch)
{
    private readonly ExpectedDispatch expected = new(setup, connections);
    private readonly SeriesSampler sampler = SamplerOf(setup, batch.FirstRun, batch.Runs, batch.IsRehearsal);

    /// <summary>The scale of the network's loads in every period of one run. It is empty without a network.</summary>
    public static double[] LoadScalesOfRun(MarketSetup setup, int run)
    {
        var sampler = setup.Network is null ? null : SamplerOf(setup, run, runs: 1, isForPlanning: false);
        return sampler is null ? [] : setup.Timeline.Whole.Map(_ => Draw(sampler, runs: 1)[0]);
    }

    /// <summary>
    /// The next day's terms, by period and then by run. Day-ahead, its loads bid their forecast in every run.
    /// </summary>
    public (NetworkTerms[] DayAhead, NetworkTerms[] RealTime)[] Next(Horizon day, DayAheadBids[] bids) =>
        day.Map(t =>
        {
            var model = expected.Linearise(day.First + t, Array.ConvertAll(bids, own => own.ExpectedEnergy[t]));
            NetworkTerms At(double scale) => new(model, scale, setup.ViolationPrice);
            NetworkTerms[] dayAhead = [At(setup.Network!.LoadScale.Forecast[day.First + t])];
            return (dayAhead, Array.ConvertAll(Draw(sampler, batch.Runs), At));
        });

    private static SeriesSampler SamplerOf(MarketSetup setup, int firstRun, int runs, bool isForPlanning) =>
        SeriesSampler.ForStudy(
            setup.Timeline,
            setup.MonteCarlo,
            setup.Network!.LoadScale,
            ["network", "load_scale"],
            firstRun,
            runs,
            isForPlanning
        );

    private static double[] Draw(SeriesSampler sampler, int runs)
    {
        var scales = new double[runs];
        sampler.DrawNext(scales);
        return Array.ConvertAll(scales, scale => Math.Max(0, scale));
    }
}
