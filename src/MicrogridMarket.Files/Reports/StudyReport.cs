using System.Text.Json.Nodes;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.Reports.Page;

namespace MicrogridMarket.Files.Reports;

/// <summary>The report of <c>run</c>.</summary>
internal sealed class StudyReport(
    Page page,
    JsonNode summary,
    Func<string, ResultReader> tables,
    Func<int, ArraySegment<double>>? profitsOf
)
{
    private const int MaxShown = 10;

    // A line of a chart has at most about this many points.
    private const int DistributionPoints = 120;
    private const int RankingPoints = 300;

    // The chart of convergence starts at this run, and has a point each time the runs grow by this factor.
    private const int FirstConvergenceRun = 10;
    private const double ConvergenceSpacing = 1.03;
    private const double NormalQuantile = 1.96;

    // Less money than this rounds to nothing.
    private const double NegligibleMoney = 0.005;

    private static readonly (string Column, string Name, int Sign)[] Sources =
    [
        ("retail_revenue", "retail", 1),
        ("day_ahead_revenue", "day-ahead", 1),
        ("real_time_revenue", "real time", 1),
        ("reserve_revenue", "reserve", 1),
        ("make_whole", "make-whole", 1),
        ("storage_adjustment", "storage", 1),
        ("operating_cost", "operation", -1),
        ("deviation_penalty", "penalty", -1),
        ("lost_load_cost", "lost load", -1),
        ("demand_charge", "demand charge", -1),
    ];

    private readonly List<JsonNode> microgrids = summary["microgrids"].Items();
    private readonly int firstRun = (int)summary["first_run_in_statistics"]!;

    public void Fill()
    {
        List<int> ranked =
        [
            .. Enumerable.Range(0, microgrids.Count).OrderByDescending(i => microgrids[i]["profit"]!.Number("mean")),
        ];
        List<int> shown =
            ranked.Count <= MaxShown ? ranked : [.. ranked[..(MaxShown / 2)], .. ranked[^(MaxShown / 2)..]];
        var detail = Task.Run(() =>
            new RunSection(
                tables,
                [.. shown.Select(i => microgrids[i].Text("name"))],
                microgrids.Count,
                summary["network"] is not null
            )
        );
        var (profits, sources) = ProfitsAndSources(shown);
        Headline(shown, profits);
        Overview(profits[0].Count);

        page.Heading("Profit");
        var which =
            ranked.Count > MaxShown
                ? $"The {MaxShown / 2} microgrids that earn most, and the {MaxShown / 2} that earn least."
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
            IncomeAndSpending(shown, sources) with
            {
                Caption = $"Means over the runs: income to the right of 0, and spending to the left. {which}",
            },
            profits[0].Count < 2 ? null : Distribution(shown, sorted),
            ranked.Count > MaxShown ? Ranking(ranked) : null,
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

        if (shown.SelectMany(i => Findings(microgrids[i])).ToList() is [_, ..] findings)
        {
            page.Heading("What the strategies found for the first day");
            page.Charts(findings);
        }

        // Results of version 0.2 have no table of periods.
        if ((bool?)summary["has_periods_table"] == true)
        {
            new PeriodCharts(tables).AddTo(page);
        }

        if (summary["reliability"] is { } reliability)
        {
            ReliabilitySection.Fill(page, reliability);
        }

        if (summary["network"] is { } network)
        {
            new NetworkSection(network, tables).AddTo(page);
        }

        if (summary["efficiency_means"] is { } efficiency)
        {
            AddEfficiency(efficiency);
        }

        detail.GetAwaiter().GetResult().AddTo(page, firstRun > 0);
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

    private static IEnumerable<Chart> Findings(JsonNode microgrid)
    {
        var day = microgrid["days"]?[0];
        var name = microgrid.Text("name");
        if (
            day?["front"].Items() is [var first, ..] front
            && first.AsObject().Select(source => source.Key).ToList() is [var x, var y, .. var more]
        )
        {
            Trace Of(string label, Mark mark, IEnumerable<JsonNode> points) =>
                Trace.Of(label, mark, points.Select(point => (100 * point.Number(x), 100 * point.Number(y))).Order());
            yield return new Chart(
                "igdt",
                $"IGDT horizons of {name}",
                $"Horizon of {x} (% of the forecast)",
                $"Horizon of {y} (%)",
                [
                    Of("front", more.Count == 0 ? Mark.DottedLine : Mark.Dots, front),
                    Of("chosen", Mark.Star, [day["horizons"]!]),
                ]
            )
            {
                Caption = $"Each point meets the target profit of {Number(day["target_profit"])}.",
            };
        }

        if (day?["points"].Items() is [_, ..] plans)
        {
            yield return ProfitCharts.Front($"Cost against emission for {name}", plans, (int)day["compromise"]!);
        }
    }

    private void AddEfficiency(JsonNode means)
    {
        string[] RowOf(string name, JsonNode yardstick) =>
            [
                name,
                Number(yardstick["cost"]!["mean"]),
                Number(yardstick["excess_cost"]!["mean"]),
                Interval(yardstick["excess_cost"]!["ci95"]),
                Percent(yardstick["excess"]),
            ];

        page.Heading("Efficiency");
        page.Text(
            $"The market costs {Number(means["cost"]!["mean"])}, as a mean of the detailed runs ({means["runs"]}). ",
            $"The rolling operator plans all microgrids as one, and knows no more than the market does."
        );
        page.Table(
            1,
            ["Yardstick", "Mean cost", "The market's excess", "95 % interval", "As a share"],
            [RowOf("Rolling operator", means["rolling"]!), RowOf("Optimum in hindsight", means["hindsight"]!)]
        );
    }

    private string Label(int i) =>
        microgrids[i].Text("name")
        + (
            microgrids.TrueForAll(each => Strategy(each) == Strategy(microgrids[0]))
                ? ""
                : $" ({(microgrids[i]["variant"] ?? microgrids[i]["strategy"])})"
        );

    /// <summary>The microgrids that are shown come in falling order of their mean profit.</summary>
    private void Headline(List<int> shown, List<List<double>> profits)
    {
        string NameOf(int place) => microgrids[shown[place]].Text("name");
        string Earns(int place)
        {
            var profit = microgrids[shown[place]]["profit"]!;
            var interval = profit.Number("sd") > 0 ? $" (95 % interval {Interval(profit["ci95"])})" : "";
            return $"{Number(profit["mean"])} a run{interval}";
        }

        page.Title = summary["name"]?.ToString() ?? "A study of the market";
        if (shown.Count == 1)
        {
            page.Lead($"{NameOf(0)} earns {Earns(0)}.");
            return;
        }

        var design = new RunDesign(
            IsRandom: microgrids[0]["profit"]!["sd"] is null,
            IsPaired: summary["sampling"]?.ToString() == "antithetic"
        );
        var verdict = Verdict.Of(profits.ConvertAll(own => own.Average()), (k, j) =>
            Estimate.OfDifference(profits[k], profits[j], design)
        );
        var winner = $"{NameOf(verdict.Leader)} earns the most, {Earns(verdict.Leader)}.";
        page.Lead($"{(verdict.IsClear ? winner : VerdictText.Headline(verdict, NameOf))}");
    }

    private void Overview(int runs)
    {
        var system = summary["system"]!;
        var market = summary["market"]!;
        page.Tiles(
            ("System cost a run", Number(system["cost"]!["mean"])),
            ("Day-ahead price per MWh", Number(market["day_ahead_price"])),
            ("Real-time price per MWh", Number(market["real_time_price"])),
            ("Unserved MWh a run", Number(market["expected_unserved_energy"])),
            ("Congested hours a run", Number(market["congested_hours"])),
            ("Emission, kg a run", Number(system["emission"]!["mean"]))
        );
        page.Text(
            $"Microgrids: {microgrids.Count:N0}. ",
            $"Runs: {runs:N0}{(firstRun > 0 ? ", beside the replay in run 0" : "")}. ",
            $"Periods: {(int)summary["periods"]!:N0}. Seed: {summary["seed"]}. Version: {summary["product_version"]}."
        );
        if ((double?)market["reserve_shortfall"] >= Summary.NotableShortfall)
        {
            page.Text(
                $"Reserve falls short of the requirement by {Number(market["reserve_shortfall"])} MWh a run. ",
                $"The shortage price then sets its price, which can dominate profits."
            );
        }

        summary["warnings"].Items().ForEach(warning => page.Text($"Warning: {warning}"));
    }

    /// <summary>For the microgrids that are shown: each run's profit, and the mean of each of its sources.</summary>
    private (List<List<double>> Profits, double[][] Sources) ProfitsAndSources(List<int> shown)
    {
        // Version 0.2 has the sources only in the table of runs.
        if (microgrids[0]["mean_account"] is null)
        {
            return ReadRuns(shown);
        }

        double[] SourcesOf(int i) =>
            Array.ConvertAll(Sources, source => source.Sign * microgrids[i]["mean_account"]!.Number(source.Column));
        return (
            profitsOf is null ? ReadRuns(shown).Profits : shown.ConvertAll(i => profitsOf(i).ToList()),
            [.. shown.Select(SourcesOf)]
        );
    }

    private (List<List<double>> Profits, double[][] Sources) ReadRuns(List<int> shown)
    {
        using var rows = tables("runs.csv");
        var profits = shown.ConvertAll(_ => new List<double>());
        var sums = shown.Select(_ => new double[Sources.Length]).ToArray();
        var places = microgrids.Select((_, i) => shown.IndexOf(i)).ToArray();
        var profit = rows.IndexOf("profit");

        // Version 0.2 has no make-whole payments or demand charges, and a table of profits alone has no source.
        var hasMeans = microgrids[0]["mean_account"] is not null;
        var columns = Array.ConvertAll(Sources, source =>
            hasMeans || (source.Column is "make_whole" or "demand_charge" && !rows.Columns.Contains(source.Column))
                ? -1
                : rows.IndexOf(source.Column)
        );
        for (var row = 0L; rows.Next(); row++)
        {
            if (row / places.Length >= firstRun && places[row % places.Length] is >= 0 and var place)
            {
                profits[place].Add(rows.Number(profit) ?? 0);
                for (var k = 0; k < columns.Length; k++)
                {
                    sums[place][k] += columns[k] < 0 ? 0 : Sources[k].Sign * (rows.Number(columns[k]) ?? 0);
                }
            }
        }

        return profits.TrueForAll(own => own.Count == (int)summary["runs"]! - firstRun)
            ? (profits, Array.ConvertAll(sums, own => Array.ConvertAll(own, sum => sum / profits[0].Count)))
            : throw rows.Damaged("it does not have a row for each run and microgrid");
    }

    /// <summary>Each microgrid's cumulative distribution of profit.</summary>
    private Chart Distribution(List<int> shown, List<double[]> sortedProfits)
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

    private Chart IncomeAndSpending(List<int> shown, double[][] sources)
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
                .. Sources
                    .Index()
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

    private Chart Ranking(List<int> ranked)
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
