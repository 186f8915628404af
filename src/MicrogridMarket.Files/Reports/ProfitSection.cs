using System.Text.Json.Nodes;
using static MicrogridMarket.Files.Reports.Page;

namespace MicrogridMarket.Files.Reports;

/// <summary>The charts and the table of what a study's microgrids earn.</summary>
/// <param name="microgrids">From the summary.</param>
/// <param name="ranked">Their places, in falling order of mean profit.</param>
/// <param name="shown">Those that the charts show: all, or equally many from each end.</param>
internal sealed class ProfitSection(List<JsonNode> microgrids, List<int> ranked, List<int> shown)
{
    // A line of a chart has at most about this many points.
    private const int DistributionPoints = 120;
    private const int RankingPoints = 300;

    // The chart of convergence starts at this run, and has a point each time the runs grow by this factor.
    private const int FirstConvergenceRun = 10;
    private const double ConvergenceSpacing = 1.03;
    private const double NormalQuantile = 1.96;

    // Less money than this rounds to nothing.
    private const double NegligibleMoney = 0.005;

    /// <summary>The profits and their sources are those of the microgrids that are shown.</summary>
    public void AddTo(Page page, List<List<double>> profits, double[][] sources)
    {
        page.Heading("Profit");
        var which =
            ranked.Count > shown.Count
                ? $"The {shown.Count / 2} microgrids that earn most, and the {shown.Count / 2} that earn least."
                : "";
        List<double[]> sorted = profits.ConvertAll(own => own.Order().ToArray());
        page.Charts(
            ProfitCharts.Estimates(
                "What each microgrid earns",
                shown.ConvertAll(i => (Label(i), microgrids[i]["profit"]!)),
                sorted
            ) with
            {
                Caption = which,
            },
            IncomeAndSpending(sources) with
            {
                Caption = $"Means over the runs: income to the right of 0, and spending to the left. {which}",
            },
            profits[0].Count < 2 ? null : Distribution(sorted),
            ranked.Count > shown.Count ? Ranking() : null,
            profits[0].Count < 3 ? null : Convergence(microgrids[shown[0]].Text("name"), profits[0])
        );
        page.Table(
            2,
            ["Microgrid", "Strategy", "Mean", "95 % interval", "SD", "Worst 5 %", "Planned", "Promise met"],
            ranked
                .Select(i => microgrids[i])
                .Select(each =>
                    new[]
                    {
                        each.Text("name"),
                        Strategy(each) + (each.Text("bidding") == "truthful" ? "" : $", {each.Text("bidding")}"),
                        Number(each["profit"]!["mean"]),
                        Interval(each["profit"]!["ci95"]),
                        Number(each["profit"]!["sd"]),
                        Number(each["profit"]!["cvar05"]),
                        Number(each["planned_profit"]),
                        Percent(each["promise_met"]),
                    }
                )
        );
    }

    private static string Strategy(JsonNode microgrid) =>
        $"{microgrid.Text("strategy")} {microgrid.Text("variant")}".TrimEnd();

    private static Chart Convergence(string name, List<double> profits)
    {
        var running = new MathNet.Numerics.Statistics.RunningStatistics();
        var points = new List<(double Runs, double Mean, double Sd)>();
        foreach (var profit in profits)
        {
            running.Push(profit);
            if (
                running.Count >= Math.Min(FirstConvergenceRun, profits.Count - 1)
                && (
                    points.Count == 0
                    || running.Count >= ConvergenceSpacing * points[^1].Runs
                    || running.Count == profits.Count
                )
            )
            {
                points.Add((running.Count, running.Mean, running.StandardDeviation));
            }
        }

        double[] runs = [.. points.Select(point => point.Runs)];
        double[] Off(int sign) =>
            [.. points.Select(point => point.Mean + (sign * NormalQuantile * point.Sd / Math.Sqrt(point.Runs)))];
        return new Chart(
            "convergence",
            $"Have there been enough runs? The mean of {name}",
            "Runs (count)",
            "Mean profit (currency a run)",
            [
                new Trace("± 1.96 standard errors", Mark.Band, runs, Off(-1), Off(1)),
                new Trace("mean so far", Mark.Line, runs, Off(0)),
            ]
        );
    }

    private string Label(int i) =>
        microgrids[i].Text("name")
        + (
            microgrids.TrueForAll(each => Strategy(each) == Strategy(microgrids[0]))
                ? ""
                : $" ({(microgrids[i]["variant"] ?? microgrids[i]["strategy"])})"
        );

    /// <summary>Each microgrid's cumulative distribution of profit.</summary>
    private Chart Distribution(List<double[]> sortedProfits)
    {
        Trace LineOf(int i, double[] profits)
        {
            var points = profits.Select((profit, k) => (profit, 100.0 * (k + 1) / profits.Length)).ToList();
            return Trace.Of(Label(i), Mark.Line, Chart.Thinned(points, DistributionPoints));
        }

        return new Chart(
            "distribution",
            "How profit is spread",
            "Profit (currency a run)",
            "Runs that earn no more (%)",
            [.. shown.Zip(sortedProfits, LineOf)]
        );
    }

    private Chart IncomeAndSpending(double[][] sources)
    {
        double[] places = [.. shown.Select((_, k) => (double)k)];
        double Stacked(double[] own, int k, int count) =>
            own[..count].Where(other => Math.Sign(other) == Math.Sign(own[k])).Sum();
        return new Chart(
            "sources",
            "Where profit comes from",
            "Income and spending (currency a run)",
            "",
            [
                .. ProfitReader
                    .Sources.Index()
                    .Where(source => sources.Any(own => Math.Abs(own[source.Index]) > NegligibleMoney))
                    .Select(source => new Trace(
                        source.Item.Name,
                        Mark.Bar,
                        [.. sources.Select(own => Stacked(own, source.Index, source.Index))],
                        places,
                        [.. sources.Select(own => Stacked(own, source.Index, source.Index + 1))]
                    )),
                new Trace("profit", Mark.Star, [.. sources.Select(own => own.Sum())], places),
            ]
        )
        {
            Rows = shown.ConvertAll(i => microgrids[i].Text("name")),
        };
    }

    private Chart Ranking()
    {
        var points = Chart
            .Thinned([.. ranked.Select((i, k) => (Rank: k + 1.0, Profit: microgrids[i]["profit"]!))], RankingPoints)
            .ToList();
        return new Chart(
            "ranking",
            "All microgrids, in order of profit",
            "Rank (1 earns most)",
            "Profit (currency a run)",
            [
                Trace.Of("mean", Mark.Line, points.Select(point => (point.Rank, point.Profit.Number("mean")))),
                Trace.Of(
                    "mean of the worst 5 % (CVaR)",
                    Mark.Dots,
                    points.Select(point => (point.Rank, point.Profit.Number("cvar05")))
                ),
            ]
        );
    }
}
