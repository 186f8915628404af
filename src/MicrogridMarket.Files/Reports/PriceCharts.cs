using MicrogridMarket.Files.Results;

namespace MicrogridMarket.Files.Reports;

/// <summary>One auction of <c>market.csv</c>. Prices are per MWh, and the time is in ISO 8601.</summary>
internal sealed record AuctionRow(string Time, double Local, double Wholesale, bool IsCongested)
{
    public string Date => Time[.."yyyy-MM-dd".Length];

    public string Clock => Time["yyyy-MM-ddT".Length.."yyyy-MM-ddTHH:mm".Length];
}

/// <summary>The local and the wholesale prices of run 0.</summary>
internal sealed class PriceCharts
{
    public const string PriceAxis = "Price (currency per MWh)";

    public PriceCharts(Func<string, ResultReader> tables)
    {
        using var rows = tables("market.csv");
        var hasCongestion = rows.Columns.Contains("congested");
        while (rows.Next() && rows.Number("run") == 0)
        {
            var auction = new AuctionRow(
                rows.Text("time"),
                rows.Number("energy_price") ?? double.NaN,
                rows.Number("wholesale_price") ?? 0,
                hasCongestion && rows.Number("congested") == 1
            );
            (rows.Text("market") == "day_ahead" ? DayAhead : RealTime).Add(auction);
        }
    }

    public List<AuctionRow> DayAhead { get; } = [];

    public List<AuctionRow> RealTime { get; } = [];

    public bool HasGrid => RealTime.Exists(auction => auction.Wholesale != 0);

    /// <summary>One market's prices in the first periods.</summary>
    public Chart ByPeriod(string market, List<AuctionRow> auctions, List<string> times)
    {
        var shown = auctions[..times.Count];
        Trace Line(string name, Func<AuctionRow, double> price) =>
            new(name, Mark.Line, Chart.Edges(times.Count), Chart.Held(shown.Select(price)));

        var traces = new List<Trace>();
        if (shown.Exists(auction => auction.IsCongested))
        {
            traces.Add(Shade("feeder congested", shown.Select(auction => auction.IsCongested)));
        }

        traces.AddRange(LocalAndWholesale(Line));
        var title = $"Local {(HasGrid ? "and wholesale " : "")}{market} prices";
        return new Chart($"{market}-prices", title, Chart.TimeAxis, PriceAxis, traces) { Times = times };
    }

    public Chart ByDay()
    {
        var days = RealTime.GroupBy(auction => auction.Date).ToList();
        Trace Line(string name, Func<AuctionRow, double> price) =>
            Trace.Of(name, Mark.Line, days.Select((day, k) => (k + 0.5, day.Average(price))));

        var congestion = Shade(
            "feeder congested at times",
            days.Select(day => day.Any(auction => auction.IsCongested))
        );
        return new Chart(
            "daily-prices",
            "Daily mean real-time prices",
            "Date",
            PriceAxis,
            [congestion, .. LocalAndWholesale(Line)]
        )
        {
            Times = days.ConvertAll(day => day.First().Time),
        };
    }

    private static Trace Shade(string name, IEnumerable<bool> isShaded) =>
        Trace.Of(
            name,
            Mark.Shade,
            isShaded.Index().Where(each => each.Item).Select(each => ((double)each.Index, each.Index + 1.0))
        );

    private IEnumerable<Trace> LocalAndWholesale(Func<string, Func<AuctionRow, double>, Trace> line)
    {
        yield return line("local", auction => auction.Local);
        if (HasGrid)
        {
            yield return line("wholesale", auction => auction.Wholesale);
        }
    }
}
