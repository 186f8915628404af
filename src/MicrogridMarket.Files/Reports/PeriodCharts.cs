using MicrogridMarket.Files.Results;

namespace MicrogridMarket.Files.Reports;

/// <summary>
/// The report's part on <c>periods.csv</c>: prices with their spread over all runs, and when load is lost.
/// </summary>
internal sealed class PeriodCharts
{
    // A longer study is shown by the means of several periods.
    private const int MaxPoints = 200;

    private readonly List<string> times = [];
    private readonly Dictionary<string, List<double>> columns;

    public PeriodCharts(Func<string, ResultReader> tables)
    {
        using var rows = tables("periods.csv");
        columns = rows.Columns.Skip(1).ToDictionary(name => name, _ => new List<double>());
        while (rows.Next())
        {
            times.Add(rows.Text("time"));
            foreach (var (name, values) in columns)
            {
                values.Add(rows.Number(name) ?? 0);
            }
        }
    }

    private int PeriodsInAPoint => 1 + ((times.Count - 1) / MaxPoints);

    private List<string> Starts => [.. times.Chunk(PeriodsInAPoint).Select(chunk => chunk[0])];

    public void AddTo(Page page)
    {
        var hasReserve = columns["real_time_reserve_price_mean"]
            .Concat(columns["day_ahead_reserve_price_mean"])
            .Any(price => price > 0);
        page.Heading("The market over all runs");
        page.Charts(
            Prices("price-spread", "Energy prices", PriceCharts.PriceAxis, "price"),
            hasReserve
                ? Prices("reserve-prices", "Reserve prices", "Price (currency per MW per hour)", "reserve_price")
                : null,
            columns["lost_load_share"].Exists(share => share > 0) ? LostLoad() : null
        );
    }

    private double[] Points(string column) =>
        [.. columns[column].Chunk(PeriodsInAPoint).Select(chunk => chunk.Average())];

    private string Caption(string text) =>
        PeriodsInAPoint == 1
            ? text
            : FormattableString.Invariant($"{text} Each step is the mean of {PeriodsInAPoint} periods.");

    private Chart Prices(string kind, string title, string axis, string price)
    {
        IEnumerable<Trace> TracesOf(string name, string market)
        {
            var means = Points($"{market}_{price}_mean");
            var spreads = Points($"{market}_{price}_sd");
            var edges = Chart.Edges(means.Length);
            double[] Off(int sign) => Chart.Held(means.Zip(spreads, (mean, sd) => mean + (sign * sd)));
            if (Array.Exists(spreads, sd => sd > 0))
            {
                yield return new Trace(Name: null, Mark.Band, edges, Off(-1), Off(1));
            }

            yield return new Trace(name, Mark.Line, edges, Chart.Held(means));
        }

        return new Chart(
            kind,
            title,
            Chart.TimeAxis,
            axis,
            [.. TracesOf("day-ahead", "day_ahead"), .. TracesOf("real time", "real_time")]
        )
        {
            Times = Starts,
            Caption = Caption("The mean over the runs, with one standard deviation to either side."),
        };
    }

    private Chart LostLoad()
    {
        var shares = Points("lost_load_share");
        var trace = new Trace(
            "load is lost",
            Mark.Line,
            Chart.Edges(shares.Length),
            Chart.Held(shares.Select(share => 100 * share))
        );
        return new Chart("lost-load", "When load is lost", Chart.TimeAxis, "Runs that lose load (%)", [trace])
        {
            Times = Starts,
            Caption = Caption("The share of runs in which any microgrid sheds load."),
        };
    }
}
