using MicrogridMarket.Files.Results;

namespace MicrogridMarket.Files.Reports;

/// <summary>The report's part on run 0. A long study shows its daily prices, and its first week in detail.</summary>
internal sealed class RunSection
{
    private const int MaxMicrogrids = 6;
    private const int MaxDays = 7;
    private const int MaxPeriods = 200;

    private readonly List<Chart?> market = [];
    private readonly List<Chart?> dispatch = [];
    private readonly string caveats = "";

    /// <param name="tables">Opens a table.</param>
    /// <param name="ranked">
    /// The microgrids worth showing, from the one that earns most to the one that earns least.
    /// </param>
    /// <param name="microgrids">How many the study has.</param>
    /// <param name="hasNetwork">With a price at each bus, no one pair of curves shows how the market clears.</param>
    public RunSection(Func<string, ResultReader> tables, List<string> ranked, int microgrids, bool hasNetwork)
    {
        var prices = new PriceCharts(tables);
        var auctions = prices.RealTime;
        var days = auctions.Select(auction => auction.Date).Distinct().Take(MaxDays).ToList();
        var shown = auctions.TakeWhile(auction => days.Contains(auction.Date)).Take(MaxPeriods).ToList();
        if (shown.Count == 0)
        {
            return;
        }

        var times = shown.ConvertAll(auction => auction.Time);
        var isCut = shown.Count < auctions.Count;
        market.Add(prices.ByPeriod("day-ahead", prices.DayAhead, times));
        market.Add(prices.ByPeriod("real-time", auctions, times));
        market.Add(isCut && days.Count > 1 ? prices.ByDay() : null);
        market.Add(
            hasNetwork ? null : BidCurveChart.Of(tables, shown.MaxBy(auction => auction.Local)!, prices.HasGrid)
        );

        const int Half = MaxMicrogrids / 2;
        List<string> names = ranked.Count <= MaxMicrogrids ? ranked : [.. ranked[..Half], .. ranked[^Half..]];
        dispatch.AddRange(new DispatchCharts(tables, names, times).All());
        if (microgrids > MaxMicrogrids)
        {
            caveats += $" These are the {Half} microgrids that earn most and the {Half} that earn least.";
        }

        if (isCut)
        {
            caveats += $" The first {times.Count} periods are shown.";
        }
    }

    public void AddTo(Page page, bool isReplay)
    {
        if (market.Count == 0)
        {
            return;
        }

        page.Heading(isReplay ? "The market in run 0, the replay" : "The market in run 0");
        page.Charts(market);
        page.Heading("Dispatch in run 0");
        page.Text($"What gives power is stacked above 0, and what takes it below.{caveats}");
        page.Charts(dispatch);
    }
}
