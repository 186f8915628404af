using System.Text.Json.Nodes;
using static MicrogridMarket.Files.Reports.Page;

namespace MicrogridMarket.Files.Reports;

/// <summary>The report of <c>pareto</c>.</summary>
internal static class FrontReport
{
    private const double KgPerTonne = 1000;

    public static void Fill(Page page, JsonNode summary)
    {
        var points = summary["points"].Items();
        var index = (int)summary["compromise"]!;
        var exact = summary["exact"];
        var cheapest = points[0];
        var chosen = points[index];
        page.Title = $"Cost against emission for {summary.Text("microgrid")}";
        page.Lead(
            $"The compromise costs {Number(chosen["cost"])} and emits {Number(chosen["emission"])} kg. ",
            $"Against the cheapest plan{(exact is null ? "" : " that the search found")}, ",
            $"it saves {Number(cheapest.Number("emission") - chosen.Number("emission"))} kg ",
            $"for {Number(chosen.Number("cost") - cheapest.Number("cost"))} more."
        );
        page.Tiles([
            ("Method", summary.Text("method")),
            ("Least cost", Number(cheapest["cost"])),
            ("Least emission, kg", Number(points[^1]["emission"])),
            ("Hypervolume", Number(summary["hypervolume"])),
            .. exact is null
                ? []
                : new[]
                {
                    ("Above the exact cost", Number(exact["cost_gap"])),
                    ("Above the exact kg", Number(exact["emission_gap"])),
                },
        ]);
        page.Charts(
            ProfitCharts.Front("The front", points, index, summary.Text("method"), exact?["points"].Items()),
            AbatementCosts(points)
        );
        page.Table(
            1,
            ["Point", "Cost", "Emission (kg)", "Profit"],
            points.Select(
                (point, k) =>
                    new[]
                    {
                        FormattableString.Invariant($"{k}{(k == index ? " (compromise)" : "")}"),
                        Number(point["cost"]),
                        Number(point["emission"]),
                        Number(point["profit"]),
                    }
            )
        );
    }

    /// <summary>The marginal abatement cost: a step for each pair of neighbouring points.</summary>
    private static Chart AbatementCosts(List<JsonNode> points)
    {
        double Avoided(JsonNode point) => points[0].Number("emission") - point.Number("emission");

        var steps = new List<(double Avoided, double Cost)>();
        foreach (var (cheaper, cleaner) in points.Zip(points.Skip(1)))
        {
            var extraCost = cleaner.Number("cost") - cheaper.Number("cost");
            var perTonne = KgPerTonne * extraCost / (cheaper.Number("emission") - cleaner.Number("emission"));
            steps.Add((Avoided(cheaper), perTonne));
            steps.Add((Avoided(cleaner), perTonne));
        }

        return new Chart(
            "abatement",
            "What each further tonne costs to avoid",
            "Emission avoided (kg a day)",
            "Cost (currency per tonne)",
            [Trace.Of(null, Mark.Line, steps)]
        );
    }
}
