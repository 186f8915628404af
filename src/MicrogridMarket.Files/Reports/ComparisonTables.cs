using System.Text.Json.Nodes;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.Reports.Page;
using static MicrogridMarket.Files.Reports.ShownTable;

namespace MicrogridMarket.Files.Reports;

/// <summary>
/// The headline and the tables of a comparison, from its summary. Version 0.2 wrote no tails and no effects.
/// </summary>
internal sealed class ComparisonTables(JsonNode summary)
{
    private static readonly (string Measure, string Name)[] Measures =
    [
        ("system_cost", "System cost"),
        ("unserved_energy", "Lost load (MWh)"),
        ("emission", "Emission (kg)"),
        ("neighbours_profit", "Neighbours' profit"),
        ("operator_surplus", "Operator's surplus"),
    ];

    private readonly List<JsonNode> strategies = summary["strategies"].Items();
    private readonly List<JsonNode> differences = summary["differences"].Items();
    private readonly List<JsonNode> effects = summary["effects"].Items();

    /// <summary>What the labels name: "strategy" or "design".</summary>
    public string Noun { get; } = summary["compared"]?.ToString() ?? "strategy";

    public bool IsOfDesigns => Noun == "design";

    private string Header => IsOfDesigns ? "Design" : "Strategy";

    public static string Subject(JsonNode row) => row["microgrid"]?.ToString() ?? "(together)";

    public string Headline()
    {
        if (IsOfDesigns)
        {
            return DesignsHeadline();
        }

        var rows = strategies.FindAll(row => Subject(row) == Subject(strategies[0]));
        string LabelOf(int k) => rows[k].Text("strategy");
        Estimate Difference(int k, int j)
        {
            var pair = differences.First(row =>
                Subject(row) == Subject(rows[0])
                && row.Text("strategy") == LabelOf(Math.Max(k, j))
                && row.Text("against") == LabelOf(Math.Min(k, j))
            );
            return Summary.EstimateIn(pair["difference"]!, sign: k > j ? 1 : -1);
        }

        var verdict = Verdict.Of(rows.ConvertAll(row => row["profit"]!.Number("mean")), Difference);
        var whose = rows[0]["microgrid"]?.ToString() ?? "the chosen microgrids together";
        return $"{VerdictText.Headline(verdict, LabelOf)} That is the profit of {whose}.";
    }

    /// <summary>The tables, with rows for the first few microgrids.</summary>
    public IEnumerable<ShownTable> All(int maxMicrogrids)
    {
        var shown = strategies.Select(Subject).Distinct().Take(maxMicrogrids).ToHashSet();
        string[] IfReplayed(string cell) => strategies[0]["replay"] is null ? [] : [cell];
        string[] Levels(JsonNode row) =>
            [
                Subject(row),
                row.Text("strategy"),
                WithMargin(row["profit"]),
                row["cvar05"] is { } worst ? WithMargin(worst) : Number(row["profit"]!["cvar05"]),
                WithMargin(row["upside95"]),
                .. IfReplayed(Number(row["replay"])),
                Number(row["planned_profit"]),
                Percent(row["promise_met"]),
            ];
        string[] Gains(JsonNode row) =>
            [
                Subject(row),
                row.Text("strategy"),
                row.Text("against"),
                WithMargin(row["difference"]),
                WithMargin(row["cvar05"]),
                WithMargin(row["upside95"]),
                .. IfReplayed(Number(row["replay"])),
            ];

        yield return new ShownTable(
            "Profit, ± half its 95 % interval",
            TextColumns: 2,
            ["Microgrid", Header, "Mean", "Worst 5 %", "Best 5 %", .. IfReplayed("Replay"), "Planned", "Promise met"],
            [.. strategies.Where(row => shown.Contains(Subject(row))).Select(Levels)]
        );
        yield return new ShownTable(
            "Gain in profit, paired run by run",
            TextColumns: 3,
            ["Microgrid", Header, "Against", "Mean gain", "Worst 5 %", "Best 5 %", .. IfReplayed("Replay")],
            [.. differences.Where(row => shown.Contains(Subject(row))).Select(Gains)]
        );
        if (effects.Count > 0)
        {
            yield return Effects();
        }
    }

    /// <summary>What each design saves against the first. Designs that only settle differently save the same.</summary>
    private string DesignsHeadline()
    {
        var first = strategies[0].Text("strategy");
        string Change(JsonNode row)
        {
            var change = Summary.EstimateIn(row["value"]!);
            var size = WithMargin(Math.Abs(change.Mean), change.Ci95?[1] - change.Mean ?? 0);
            return size == Number(0.0) ? "the same"
                : change.Ci95 is [<= 0, >= 0] ? $"not clearly different ({WithMargin(row["value"])})"
                : $"{size} {(change.Mean < 0 ? "lower" : "higher")}";
        }

        var changes = effects
            .Where(row => row.Text("measure") == "system_cost" && row.Text("against") == first)
            .GroupBy(Change, row => row.Text("strategy"))
            .Select(designs => $"{designs.Key} under {string.Join(", ", designs)}");
        return $"Against {first}, the system cost of a run is {string.Join("; ", changes)}.";
    }

    private ShownTable Effects()
    {
        var measures = Array.FindAll(Measures, each => effects.Exists(row => row.Text("measure") == each.Measure));
        string[] Cells(IGrouping<(string Strategy, string Against), JsonNode> rows) =>
            [
                rows.Key.Strategy,
                rows.Key.Against,
                .. measures.Select(each => WithMargin(rows.First(row => row.Text("measure") == each.Measure)["value"])),
            ];
        return new ShownTable(
            $"The whole market under each {Noun}, and its paired change against another",
            TextColumns: 2,
            [Header, "Against", .. measures.Select(each => each.Name)],
            [.. effects.GroupBy(row => (row.Text("strategy"), row.Text("against"))).Select(Cells)]
        );
    }
}
