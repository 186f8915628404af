using MicrogridMarket.Files.Results;

namespace MicrogridMarket.Files.Reports;

/// <summary>Run 0, period by period. A long study shows its daily prices, and its first week in detail.</summary>
internal sealed class RunCharts
{
    private const int MostDispatched = 6;
    private const int MostAssets = 12;
    private const int MostPeriods = 200;
    private const string Clock = "Local time";
    private const string Price = "Price (currency per MWh)";

    private readonly List<Auction> dayAhead = [];
    private readonly List<Auction> realTime = [];
    private readonly List<Chart?> market = [];
    private readonly List<Chart?> dispatch = [];
    private readonly List<string> times;

    /// <param name="tables">Opens a table.</param>
    /// <param name="shown">
    /// The microgrids worth showing, from the one that earns most to the one that earns least.
    /// </param>
    /// <param name="microgrids">How many the study has.</param>
    public RunCharts(Func<string, ResultReader> tables, List<string> shown, int microgrids)
    {
        using (var rows = tables("market.csv"))
        {
            while (rows.Next() && rows.Number("run") == 0)
            {
                (rows.Text("market") == "day_ahead" ? dayAhead : realTime).Add(
                    new Auction(
                        rows.Text("time"),
                        rows.Number("energy_price") ?? double.NaN,
                        rows.Number("wholesale_price") ?? 0,
                        rows.Columns.Contains("congested") && rows.Number("congested") == 1
                    )
                );
            }
        }

        var days = realTime.Select(auction => auction.Time[..10]).Distinct().Take(7).ToList();
        times =
        [
            .. realTime.Select(auction => auction.Time).TakeWhile(time => days.Contains(time[..10])).Take(MostPeriods),
        ];
        if (times.Count > 0)
        {
            market.AddRange(
                Prices("day-ahead", dayAhead),
                Prices("real-time", realTime),
                times.Count < realTime.Count && days.Count > 1 ? DailyPrices() : null,
                Curves(tables, realTime.Take(times.Count).MaxBy(auction => auction.Local)!)
            );
            ReadDispatch(
                tables,
                shown.Count <= MostDispatched
                    ? shown
                    : [.. shown[..(MostDispatched / 2)], .. shown[^(MostDispatched / 2)..]]
            );
        }

        Shown =
            microgrids > MostDispatched
                ? $" These are the {MostDispatched / 2} microgrids that "
                    + $"earn most and the {MostDispatched / 2} that earn least."
                : "";
    }

    private string Shown { get; }

    private bool HasGrid => realTime.Exists(auction => auction.Wholesale != 0);

    public void AddTo(Page page, bool isReplay)
    {
        if (times.Count > 0)
        {
            page.Heading(isReplay ? "The market in run 0, the replay" : "The market in run 0");
            page.Charts(market);
            page.Heading("Dispatch in run 0");
            page.Text(
                $"What gives power is stacked above 0, and what takes it below.{Shown}{(times.Count < realTime.Count ? $" The first {times.Count} periods are shown." : "")}"
            );
            page.Charts(dispatch);
        }
    }

    private Chart Prices(string name, List<Auction> auctions)
    {
        var shown = auctions[..times.Count];
        var edges = Chart.Edges(times.Count);
        var congested = shown
            .Index()
            .Where(each => each.Item.IsCongested)
            .Select(each => ((double)each.Index, each.Index + 1.0))
            .ToList();
        return new Chart(
            $"{name}-prices",
            $"Local {(HasGrid ? "and wholesale " : "")}{name} prices",
            Clock,
            Price,
            [
                .. congested.Count == 0 ? [] : new[] { Trace.Of("feeder congested", Mark.Shade, congested) },
                new Trace("local", Mark.Line, edges, Chart.Held(shown.Select(auction => auction.Local))),
                .. HasGrid
                    ? new[]
                    {
                        new Trace(
                            "wholesale",
                            Mark.Line,
                            edges,
                            Chart.Held(shown.Select(auction => auction.Wholesale))
                        ),
                    }
                    : [],
            ]
        )
        {
            Times = times,
        };
    }

    private Chart DailyPrices()
    {
        var days = realTime.GroupBy(auction => auction.Time[..10]).ToList();
        Trace Mean(string name, Func<Auction, double> price) =>
            Trace.Of(name, Mark.Line, days.Select((day, k) => (k + 0.5, day.Average(price))));
        return new Chart(
            "daily-prices",
            "Daily mean real-time prices",
            "Date",
            Price,
            [
                Trace.Of(
                    "feeder congested at times",
                    Mark.Shade,
                    days.Index()
                        .Where(day => day.Item.Any(auction => auction.IsCongested))
                        .Select(day => ((double)day.Index, day.Index + 1.0))
                ),
                Mean("local", auction => auction.Local),
                .. HasGrid ? new[] { Mean("wholesale", auction => auction.Wholesale) } : [],
            ]
        )
        {
            Times = days.ConvertAll(day => day.First().Time),
        };
    }

    private Chart? Curves(Func<string, ResultReader> tables, Auction auction)
    {
        using var rows = tables("bids.csv");
        var blocks = new List<(bool IsBuy, double Quantity, double Price, bool IsFirm)>();
        var time = rows.IndexOf("time");
        while (rows.Next() && (rows.Text(time) == auction.Time || (blocks.Count == 0 && rows.Number(0) == 0)))
        {
            if (
                rows.Text(time) == auction.Time
                && rows.Text("market") == "real_time"
                && rows.Number("price") is { } price
            )
            {
                blocks.Add((rows.Text("side") == "buy", rows.Number("quantity") ?? 0, price, rows.Number("firm") == 1));
            }
        }

        Trace Curve(string name, bool isBuy)
        {
            var total = 0.0;
            var steps = blocks
                .Where(block => block.IsBuy == isBuy)
                .OrderBy(block => isBuy ? -block.Price : block.Price)
                .Select(block => (From: total, To: total += block.Quantity, block.Price))
                .ToList();
            return Trace.Of(
                name,
                Mark.Line,
                Chart.Thinned(steps, 300).SelectMany(step => new[] { (step.From, step.Price), (step.To, step.Price) })
            );
        }

        // Firm blocks lie at the floor and the cap, far from all that matters.
        var near = blocks
            .Where(block =>
                !block.IsFirm && Math.Abs(block.Price - auction.Local) <= 3 * Math.Max(50, Math.Abs(auction.Local))
            )
            .Select(block => block.Price)
            .Append(auction.Local)
            .Append(0)
            .ToList();
        var margin = 1 + (0.15 * (near.Max() - near.Min()));
        var widest = blocks
            .GroupBy(block => block.IsBuy)
            .Select(side => side.Sum(block => block.Quantity))
            .DefaultIfEmpty()
            .Max();
        return blocks.Count == 0
            ? null
            : new Chart(
                "curves",
                $"Supply and demand at {auction.Time[..10]} {auction.Time[11..16]}",
                "Quantity (MW)",
                Price,
                [
                    Curve("offers to sell", isBuy: false),
                    Curve("bids to buy", isBuy: true),
                    new Trace("clearing price", Mark.Reference, [0, widest], [auction.Local, auction.Local]),
                ]
            )
            {
                YRange = (near.Min() - margin, near.Max() + margin),
                Caption =
                    "The microgrids' real-time bids in the dearest period "
                    + $"shown.{(HasGrid ? " The grid takes up the gap between them at the clearing price." : "")} "
                    + "Firm blocks lie off the scale.",
            };
    }

    private void ReadDispatch(Func<string, ResultReader> tables, List<string> shown)
    {
        var assets = shown.ToDictionary(
            name => name,
            _ => new OrderedDictionary<string, List<(double Power, double Heat, double? Stored)>>()
        );
        var periods = times.ToHashSet();
        using var rows = tables("dispatch.csv");
        var time = rows.IndexOf("time");
        var microgrid = rows.IndexOf("microgrid");
        var hasHeat = rows.Columns.Contains("heat");
        while (rows.Next() && rows.Number(0) == 0 && periods.Contains(rows.Text(time)))
        {
            if (assets.TryGetValue(rows.Text(microgrid), out var own))
            {
                own.TryAdd(rows.Text("asset"), []);
                own[rows.Text("asset")]
                    .Add(
                        (
                            rows.Number("power") ?? 0,
                            hasHeat ? rows.Number("heat") ?? 0 : 0,
                            rows.Number("stored_energy")
                        )
                    );
            }
        }

        foreach (var name in shown)
        {
            dispatch.Add(
                Stack(
                    "dispatch",
                    $"Electricity at {name}",
                    "Power (MW)",
                    assets[name].Select(asset => (asset.Key, asset.Value.ConvertAll(period => period.Power))),
                    "their sum"
                )
            );
            dispatch.Add(
                Stack(
                    "heat",
                    $"Heat at {name}",
                    "Heat (MW)",
                    assets[name].Select(asset => (asset.Key, asset.Value.ConvertAll(period => period.Heat))),
                    "their sum"
                )
            );
        }

        dispatch.Add(
            new Chart(
                "stored",
                "Stored energy",
                Clock,
                "At the period's end (MWh)",
                [
                    .. shown
                        .SelectMany(name =>
                            assets[name]
                                .Where(asset => asset.Value[0].Stored is not null)
                                .Select(asset =>
                                    Trace.Of(
                                        $"{name}: {asset.Key}",
                                        Mark.Line,
                                        asset.Value.Select((period, t) => (t + 1.0, period.Stored ?? 0))
                                    )
                                )
                        )
                        .Take(8),
                ]
            )
            {
                Times = times,
            }
        );
    }

    private Chart? Stack(
        string kind,
        string title,
        string unit,
        IEnumerable<(string Name, List<double> Values)> assets,
        string sum
    )
    {
        var active = assets.Where(asset => asset.Values.Exists(value => Math.Abs(value) > 1e-9)).ToList();
        active =
            active.Count <= MostAssets
                ? active
                :
                [
                    .. active[..(MostAssets - 1)],
                    (
                        "all others",
                        [.. times.Select((_, t) => active.Skip(MostAssets - 1).Sum(asset => asset.Values[t]))]
                    ),
                ];
        var above = new double[times.Count];
        var below = new double[times.Count];
        var edges = Chart.Edges(times.Count);
        var traces = new List<Trace>();
        foreach (var (name, values) in active)
        {
            double[] from =
            [
                .. values.Select((value, t) => value > 0 ? (above[t] += value) - value : (below[t] += value) - value),
            ];
            traces.Add(
                new Trace(
                    name,
                    Mark.Area,
                    edges,
                    Chart.Held(from),
                    Chart.Held(from.Zip(values, (start, value) => start + value))
                )
            );
        }

        return active.Count == 0
            ? null
            : new Chart(
                kind,
                title,
                Clock,
                unit,
                [
                    .. traces,
                    new Trace(
                        sum,
                        Mark.Reference,
                        edges,
                        Chart.Held(above.Zip(below, (given, taken) => given + taken))
                    ),
                ]
            )
            {
                Times = times,
            };
    }

    private sealed record Auction(string Time, double Local, double Wholesale, bool IsCongested);
}
