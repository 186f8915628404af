using System.Text.Json.Nodes;
using static MicrogridMarket.Files.Reports.Page;

namespace MicrogridMarket.Files.Reports;

/// <summary>The report of <c>share</c>, from its summary.</summary>
internal static class ShareReport
{
    private const int MaxChartRows = 20;

    private static readonly (string Key, string Name)[] Rules =
    [
        ("market", "Market"),
        ("shapley", "Shapley"),
        ("nucleolus", "Nucleolus"),
        ("nash", "Nash"),
    ];

    public static void Fill(Page page, JsonNode summary)
    {
        page.Title = "The gain from trading together";
        FindingsOf(summary).Fill(page, summary, Gains([.. summary["microgrids"].Items().Take(MaxChartRows)]));
    }

    public static Findings FindingsOf(JsonNode summary)
    {
        var microgrids = summary["microgrids"].Items();
        var excesses = summary["largest_excesses"].Items();
        var rules = Array.FindAll(Rules, rule => microgrids[0][rule.Key] is not null);
        var orders = summary["orders"] is { } count
            ? $" The Shapley values are sampled from {count} orders and their reverses."
            : "";
        string[] Levels(JsonNode row) =>
            [row.Text("name"), Shown(row, "alone"), .. rules.Select(rule => Shown(row, rule.Key))];
        string[] OverAlone(JsonNode row) =>
            [row.Text("name"), .. rules.Select(rule => Number(row.Number(rule.Key) - row.Number("alone")))];
        return new Findings(
            $"Trading together gains {Shown(summary, "gain")} a run. "
                + $"{Stability((bool?)summary["in_core"], excesses[0])}",
            $"{summary["coalitions"]} coalitions were valued, each on the same {summary["runs"]} runs, with "
                + $"seed {summary["seed"]}.{orders}",
            [
                new ShownTable(
                    "What each gains over standing alone, by each rule",
                    TextColumns: 1,
                    ["Microgrid", .. rules.Select(rule => rule.Name)],
                    microgrids.ConvertAll(OverAlone)
                ),
                new ShownTable(
                    "What each gets, ± half its 95 % interval",
                    TextColumns: 1,
                    ["Microgrid", "Alone", .. rules.Select(rule => rule.Name)],
                    microgrids.ConvertAll(Levels)
                ),
                new ShownTable(
                    "The coalitions that would do best by leaving the market's split",
                    TextColumns: 1,
                    ["Members", "Value", "Gain by leaving"],
                    excesses.ConvertAll<string[]>(row => [Members(row), Shown(row, "value"), Shown(row, "excess")])
                ),
            ]
        );
    }

    private static string Stability(bool? isInCore, JsonNode largest) =>
        isInCore switch
        {
            true => "The market's split is in the core: no group would do better on its own.",
            null => "None of the sampled groups would do better on its own than under the market's split.",
            _ => $"The market's split is not in the core: {Members(largest)} would gain "
                + $"{Shown(largest, "excess")} by leaving"
                + ((double?)largest["excess_ci95"]?[0] <= 0 ? ", though that is within the noise of the runs." : "."),
        };

    private static string Members(JsonNode row) => string.Join(" + ", row["members"].Items());

    private static string Shown(JsonNode row, string key) => ShownTable.WithMargin(row[key], row[$"{key}_ci95"]);

    private static Chart Gains(List<JsonNode> rows)
    {
        double[] places = [.. rows.Select((_, k) => (double)k)];
        double[] OverAlone(string key) => [.. rows.Select(row => row.Number(key) - row.Number("alone"))];
        return new Chart(
            "shares",
            "Who gets the gain",
            "Gain over standing alone (currency a run)",
            "",
            [
                new Trace(null, Mark.Reference, [0, 0], [-1, rows.Count]),
                new Trace("Market", Mark.Bar, new double[rows.Count], places, OverAlone("market")),
                .. Rules[1..]
                    .Where(rule => rows[0][rule.Key] is not null)
                    .Select(rule => new Trace(rule.Name, Mark.Dots, OverAlone(rule.Key), places)),
            ]
        )
        {
            Rows = rows.ConvertAll(row => row.Text("name")),
            Caption = "The bars show what the market gives. The marks show three rules for a fair split.",
        };
    }
}
