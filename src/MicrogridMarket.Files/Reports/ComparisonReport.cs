using System.Text.Json.Nodes;
using static MicrogridMarket.Files.Reports.Page;

namespace MicrogridMarket.Files.Reports;

/// <summary>The report of <c>compare</c>.</summary>
internal static class ComparisonReport
{
    private const int MaxMicrogrids = 4;

    public static void Fill(Page page, JsonNode summary)
    {
        static string Subject(JsonNode row) => row["microgrid"]?.ToString() ?? "the microgrids together";
        var strategies = summary["strategies"].Items();
        var differences = summary["differences"].Items();
        var subjects = strategies.GroupBy(Subject).ToList();
        var ranked = subjects[0]
            .OrderByDescending(row => row["profit"]!.Number("mean"))
            .Select(row => row.Text("strategy"))
            .ToList();
        var top = differences.First(row =>
            Subject(row) == subjects[0].Key
            && ranked[..2].Contains(row.Text("strategy"))
            && ranked[..2].Contains(row.Text("against"))
        )["difference"]!;
        var lead = Math.Abs(top.Number("mean"));
        var halfWidth = (double?)top["ci95"]?[1] - top.Number("mean");
        var verdict = lead > halfWidth ? "That is more than chance explains." : "These runs cannot tell the two apart.";
        page.Title = "Strategies compared";
        page.Lead(
            $"For {subjects[0].Key}, {ranked[0]} earns the most: {Number(lead)} a run more than {ranked[1]}, ",
            $"± {Number(halfWidth)} at 95 %. {verdict}"
        );
        var runs = (int)summary["runs"]! - (int)summary["first_run_in_statistics"]!;
        page.Text(
            $"Each strategy had the same {runs:N0} runs, with seed {summary["seed"]}. ",
            $"Each one's folder has a report of its own."
        );
        page.Charts(
            subjects
                .Take(MaxMicrogrids)
                .SelectMany(subject =>
                    new[]
                    {
                        ProfitCharts.Estimates(
                            $"Profit of {subject.Key}",
                            [.. subject.Select(row => (row.Text("strategy"), row["profit"]!))]
                        ),
                        Gains(
                            subject.Key,
                            differences.FindAll(row =>
                                Subject(row) == subject.Key && row.Text("against") == subject.First().Text("strategy")
                            )
                        ),
                    }
                )
        );
        page.Table(
            2,
            ["Microgrid", "Strategy", "Mean", "95 % interval", "Worst 5 %", "Planned", "Promise met"],
            strategies.Select(row =>
                new[]
                {
                    Subject(row),
                    row.Text("strategy"),
                    Number(row["profit"]!["mean"]),
                    Interval(row["profit"]!["ci95"]),
                    Number(row["profit"]!["cvar05"]),
                    Number(row["planned_profit"]),
                    Percent(row["promise_met"]),
                }
            )
        );
        page.Table(
            3,
            ["Microgrid", "Strategy", "Against", "Mean gain", "95 % interval"],
            differences.Select(row =>
                new[]
                {
                    Subject(row),
                    row.Text("strategy"),
                    row.Text("against"),
                    Number(row["difference"]!["mean"]),
                    Interval(row["difference"]!["ci95"]),
                }
            )
        );
    }

    private static Chart Gains(string subject, List<JsonNode> rows)
    {
        double[] places = [.. rows.Select((_, k) => (double)k)];
        double[] Of(int? end) =>
            [
                .. rows.Select(row => row["difference"]!)
                    .Select(gain => (end is { } k ? (double?)gain["ci95"]?[k] : null) ?? gain.Number("mean")),
            ];
        return new Chart(
            "gains",
            $"Gain of {subject} over {rows[0].Text("against")}",
            "Gain (currency a run)",
            "",
            [
                new Trace(null, Mark.Reference, [0, 0], [-1, rows.Count]),
                new Trace("95 % interval", Mark.Bar, Of(0), places, Of(1)),
                new Trace("mean", Mark.Star, Of(null), places),
            ]
        )
        {
            Rows = rows.ConvertAll(row => row.Text("strategy")),
            Caption = "Run by run, so the intervals are far narrower than those of the means.",
        };
    }
}
