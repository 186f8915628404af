using System.Globalization;
using System.Text.Json.Nodes;
using MicrogridMarket.Files.Results;
using static MicrogridMarket.Files.Reports.Page;

namespace MicrogridMarket.Files.Reports;

/// <summary>The report's part on the network: its drawing, its voltages, and the parts of its prices.</summary>
internal sealed class NetworkSection(JsonNode network, Func<string, ResultReader> tables)
{
    private const int MaxPeriods = 200;
    private const int MaxLines = 10;

    // The band around a voltage reaches this many standard deviations to either side.
    private const int Deviations = 2;

    private static readonly (string Column, string Name)[] Parts =
    [
        ("loss_price", "loss"),
        ("congestion_price", "congestion"),
        ("voltage_price", "voltage"),
    ];

    private readonly List<JsonNode> buses = network["buses"].Items();

    private List<string> Names => buses.ConvertAll(bus => bus.Text("name"));

    private double[] Places => [.. buses.Select((_, k) => (double)k)];

    public void AddTo(Page page)
    {
        page.Heading("The network");
        page.Tiles(
            ("Losses, MWh a run", Number(network["losses"]!["mean"])),
            ("Lowest voltage, per unit", PerUnit(network["min_voltage"])),
            ("Highest voltage, per unit", PerUnit(network["max_voltage"])),
            ("Highest loading", Percent(network["max_loading"])),
            ("Hours with a violation, a run", Number(network["violation_hours"])),
            ("Its own loads pay, a run", Number(network["loads"]!["payment"]!["mean"]))
        );
        page.Charts(new FeederDrawing(network).Draw(), VoltageProfile(), PartsByBus(), PartsInRunZero());
        var rated = network["lines"].Items().FindAll(line => line["highest_loading"] is not null);
        if (rated.Count > 0)
        {
            page.Table(
                1,
                ["Line", "Rating", "Mean of its highest loading", "Periods in which it binds"],
                rated
                    .OrderByDescending(line => line["highest_loading"]!.Number("mean"))
                    .Select(line =>
                        new[]
                        {
                            line.Text("name"),
                            Number(line["rating"]),
                            Percent(line["highest_loading"]!["mean"]),
                            Percent(line["binding_share"]),
                        }
                    ),
                MaxLines
            );
        }
    }

    private static string PerUnit(JsonNode? voltage) =>
        ((double?)voltage)?.ToString("F4", CultureInfo.InvariantCulture) ?? "-";

    /// <summary>Each row of values is a whole price, and then its <see cref="Parts"/>.</summary>
    private static Trace[] PartTraces(List<double[]> prices, Func<IEnumerable<double>, double[]> drawn, double[] x) =>
        [
            new Trace("whole price", Mark.Reference, x, drawn(prices.Select(each => each[0]))),
            new Trace("energy", Mark.Line, x, drawn(prices.Select(each => each[0] - each[1..].Sum()))),
            .. Parts.Select((part, k) => new Trace(part.Name, Mark.Line, x, drawn(prices.Select(each => each[k + 1])))),
        ];

    private Chart? VoltageProfile()
    {
        IEnumerable<Trace> TracesOf(string name, string key)
        {
            double[] Off(int sign) =>
                [
                    .. buses.Select(bus =>
                        bus[key]!.Number("mean") + (sign * Deviations * ((double?)bus[key]!["sd"] ?? 0))
                    ),
                ];
            yield return new Trace(Name: null, Mark.Band, Places, Off(-1), Off(1));
            yield return new Trace(name, Mark.Line, Places, Off(0));
        }

        Trace Limit(string? name, string key) =>
            new(name, Mark.Reference, Places, [.. buses.Select(bus => bus.Number(key))]);
        return buses[0]["lowest_voltage"] is null
            ? null
            : new Chart(
                "voltages",
                "The voltage profile",
                "Bus",
                "Voltage (per unit)",
                [
                    .. TracesOf("a run's highest", "highest_voltage"),
                    .. TracesOf("a run's lowest", "lowest_voltage"),
                    Limit("limits", "min_voltage"),
                    Limit(null, "max_voltage"),
                ]
            )
            {
                Columns = Names,
                Caption = "The mean over the runs, with two standard deviations to either side.",
            };
    }

    private Chart PartsByBus()
    {
        var prices = buses.ConvertAll(bus =>
            (double[])[bus.Number("energy_price"), .. Parts.Select(part => bus.Number(part.Column))]
        );
        return new Chart(
            "price-parts",
            "The four parts of each bus's price",
            "Bus",
            PriceCharts.PriceAxis,
            PartTraces(prices, values => [.. values], Places)
        )
        {
            Columns = Names,
            Caption = "Means of real time, over all periods and runs.",
        };
    }

    /// <summary>At the bus whose price lies farthest from the slack bus's.</summary>
    private Chart? PartsInRunZero()
    {
        var byBus = new OrderedDictionary<string, List<double[]>>();
        var times = new List<string>();
        using var rows = tables("buses.csv");
        while (rows.Next() && rows.Number("run") == 0 && (times.Count < MaxPeriods || rows.Text("time") == times[^1]))
        {
            if (rows.Text("market") == "real_time")
            {
                byBus.TryAdd(rows.Text("bus"), []);
                byBus[rows.Text("bus")]
                    .Add([rows.Number("energy_price") ?? 0, .. Parts.Select(part => rows.Number(part.Column) ?? 0)]);
                times.AddRange(rows.Text("time") == times.LastOrDefault() ? [] : [rows.Text("time")]);
            }
        }

        if (times.Count == 0)
        {
            return null;
        }

        var (name, prices) = byBus.MaxBy(bus => bus.Value.Sum(each => Math.Abs(each[1..].Sum())));
        return new Chart(
            "bus-price",
            $"The price at bus {name} in run 0",
            Chart.TimeAxis,
            PriceCharts.PriceAxis,
            PartTraces(prices, Chart.Held, Chart.Edges(times.Count))
        )
        {
            Times = times,
            Caption = "In real time. Of all buses, this one's price lies farthest from the slack bus's.",
        };
    }
}
