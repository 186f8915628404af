using System.Text.Json.Nodes;
using static MicrogridMarket.Files.Reports.Page;
using static MicrogridMarket.Files.Reports.ShownTable;

namespace MicrogridMarket.Files.Reports;

/// <summary>The report of <c>equilibrium</c>, from its summary.</summary>
internal static class EquilibriumReport
{
    private const int MaxCharts = 6;
    private const int MaxNames = 4;

    private static readonly (string Key, string Name)[] Measures =
    [
        ("system_cost", "System cost"),
        ("day_ahead_price", "Day-ahead price"),
        ("real_time_price", "Real-time price"),
    ];

    public static void Fill(Page page, JsonNode summary)
    {
        page.Title = "Where competition settles";
        FindingsOf(summary).Fill(page, summary, [.. summary["microgrids"].Items().Take(MaxCharts).Select(Deviations)]);
    }

    public static Findings FindingsOf(JsonNode summary)
    {
        var microgrids = summary["microgrids"].Items();
        string[] Own(JsonNode row) =>
            [
                row.Text("name"),
                row.Text("choice"),
                row["best_alternative"]?.ToString() ?? "-",
                WithMargin(row["profit"]),
                WithMargin(row["gain_over_truthful"]),
                Number(RegretOf(summary, row)["mean"]),
                Interval(RegretOf(summary, row)["ci95"]),
            ];
        string[] OfMarket((string Key, string Name) measure) =>
            [
                measure.Name,
                WithMargin(summary[measure.Key]?["chosen"]),
                WithMargin(summary[measure.Key]?["truthful"]),
                WithMargin(summary[measure.Key]?["change"]),
            ];
        return new Findings(
            $"{Verdict(summary, microgrids)} Against truthful bids, the system cost of a run changes by "
                + $"{WithMargin(summary["system_cost"]!["change"])}.",
            $"It took {summary["studies"]} sets of runs. All figures are of {summary["runs"]} fresh runs, "
                + $"which the search did not see, with seed {summary["seed"]}.",
            [
                new ShownTable(
                    "Each microgrid's choice, and its regret: what it could gain by changing alone",
                    TextColumns: 3,
                    ["Microgrid", "Choice", "Better", "Profit", "Over truthful", "Regret", "95 % interval"],
                    microgrids.ConvertAll(Own)
                ),
                new ShownTable(
                    "The market, ± half its 95 % interval",
                    TextColumns: 1,
                    ["Measure", "With these choices", "Truthful", "Change"],
                    [.. Measures.Select(OfMarket)]
                ),
            ]
        );
    }

    private static JsonNode RegretOf(JsonNode summary, JsonNode row) => summary["regret"]![row.Text("name")]!;

    private static string Verdict(JsonNode summary, List<JsonNode> microgrids)
    {
        static string Names(List<string> names) =>
            names.Count <= MaxNames
                ? string.Join(", ", names)
                : FormattableString.Invariant($"{names.Count} microgrids");
        var groups = microgrids.GroupBy(row => row.Text("choice"), row => row.Text("name"));
        var choices = string.Join("; ", groups.Select(group => $"{group.Key} for {Names([.. group])}"));
        var worst = microgrids.MaxBy(row => RegretOf(summary, row).Number("mean"))!;
        var regret = $"{worst.Text("name")} would gain {Number(RegretOf(summary, worst)["mean"])} by changing alone";
        return (bool?)summary["has_pure_equilibrium"] switch
        {
            true when (bool)summary["is_equilibrium"]! => $"In equilibrium, the choices are {choices}.",
            true => $"The search ended at {choices}. On fresh runs that is no equilibrium: {regret}. Give more runs.",
            false => "Best responses cycle, and the game has no pure equilibrium. The choices of least regret are "
                + $"{choices}, where {regret}.",
            null => "Best responses cycle, and no equilibrium was found. The cycle's choices of least regret are "
                + $"{choices}, where {regret}.",
        };
    }

    private static Chart Deviations(JsonNode microgrid)
    {
        var gains = microgrid["deviations"]!.AsObject().ToList();
        return ProfitCharts.Gains(
            "deviations",
            $"What {microgrid.Text("name")} would gain by leaving {microgrid.Text("choice")}",
            gains.ConvertAll(each => (each.Key, each.Value!))
        ) with
        {
            Caption = "The others keep their choices. All the intervals on this page hold at once.",
        };
    }
}
