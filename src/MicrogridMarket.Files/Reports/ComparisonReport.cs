using System.Text.Json.Nodes;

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
        var tables = new ComparisonTables(summary);
        page.Title = tables.IsOfDesigns ? "Market designs compared" : "Strategies compared";
        page.Lead($"{tables.Headline()}");
        var runs = (int)summary["runs"]! - (int)summary["first_run_in_statistics"]!;
        page.Text(
            $"Each {tables.Noun} had the same {runs:N0} runs, with seed {summary["seed"]}. ",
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
        foreach (var table in tables.All(maxMicrogrids: int.MaxValue))
        {
            page.Table(table);
        }
    }

    private static Chart Gains(string subject, List<JsonNode> rows) =>
        ProfitCharts.Gains(
            "gains",
            $"Gain of {subject} over {rows[0].Text("against")}",
            rows.ConvertAll(row => (row.Text("strategy"), row["difference"]!))
        ) with
        {
            Caption = "Run by run, so the intervals are far narrower than those of the means.",
        };
}
