using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Markets;

/// <summary>The grid's offers in a batch of runs. They are drawn once in each run, for everyone.</summary>
internal sealed class GridDraws
{
    private readonly MarketSetup setup;
    private readonly int runs;
    private readonly SeriesSampler? dayAhead;
    private readonly SeriesSampler? realTime;
    private readonly SeriesSampler? reserve;
    private readonly OutageSampler? outages;
    private int nextPeriod;

    public GridDraws(MarketSetup setup, int firstRun, int runs, bool isForPlanning = false)
    {
        this.setup = setup;
        this.runs = runs;
        SeriesSampler? Sampler(UncertainSeries? series, string key) =>
            series is null
                ? null
                : SeriesSampler.ForStudy(
                    setup.Timeline,
                    setup.MonteCarlo,
                    series,
                    ["grid", key],
                    firstRun,
                    runs,
                    isForPlanning
                );
        outages = OutagesOf(setup, firstRun, runs, isForPlanning);
        dayAhead = Sampler(setup.Grid?.DayAheadPrice, "day_ahead_price");
        realTime = Sampler(setup.Grid?.RealTimePrice, "real_time_price");
        reserve = Sampler(setup.Grid?.ReservePrice, "reserve_price");
    }

    public bool DayAheadVariesByRun =>
        setup.Grid is { } grid && (grid.DayAheadPrice.VariesByRun || grid.ReservePrice?.VariesByRun == true);

    /// <summary>The feeder's outages, which are the same for all who draw them. It is null if there are none.</summary>
    public static OutageSampler? OutagesOf(MarketSetup setup, int firstRun, int runs, bool isForPlanning) =>
        setup.Grid?.Outage is { } outage
            ? new(setup.Timeline, setup.MonteCarlo.SeedFor(isForPlanning), outage, ["", "feeder"], firstRun, runs)
            : null;

    public static GridOffer[] RealTimeOffersOfRun(MarketSetup setup, int run)
    {
        var draws = new GridDraws(setup, run, 1);
        return setup.Timeline.Whole.Map(_ => draws.Next().RealTime[0]);
    }

    /// <summary>The next period's offers, by run.</summary>
    public (GridOffer[] DayAhead, GridOffer[] RealTime) Next()
    {
        if (setup.Grid is not { } grid)
        {
            var island = new GridOffer[runs];
            return (island, island);
        }

        var period = nextPeriod++;
        var reservePrices = Draw(reserve);
        GridOffer[] Offers(double[] prices) =>
            [.. prices.Select((price, r) => GridOffer.At(grid, setup.Market, period, price, reservePrices?[r]))];
        var forward = Offers(Draw(dayAhead)!);
        var spot = Draw(realTime) is { } spotPrices ? Offers(spotPrices) : forward;
        outages?.Advance();
        return (
            forward,
            outages is null ? spot : [.. spot.Select((offer, r) => outages.IsOut(r) ? offer.Out() : offer)]
        );
    }

    private double[]? Draw(SeriesSampler? sampler)
    {
        if (sampler is null)
        {
            return null;
        }

        var outcomes = new double[runs];
        sampler.DrawNext(outcomes);
        return outcomes;
    }
}
