using System.Text.Json.Nodes;
using static MicrogridMarket.Files.Reports.ShownTable;

namespace MicrogridMarket.Files.Reports;

/// <summary>A study's reliability figures, from that part of its summary.</summary>
internal static class ReliabilitySection
{
    private const int MaxCurves = 6;
    private const string TooFew = "too few to tell";

    public static void Fill(Page page, JsonNode reliability)
    {
        page.Table(TableOf(reliability));
        var curves = Rows(reliability).Where(row => row["survival"].Items().Count > 0).Take(MaxCurves).ToList();
        page.Charts(
            new Chart(
                "survival",
                "The chance of lasting through an outage",
                "Length of the outage (hours)",
                "Outages with no lost load (%)",
                [.. curves.SelectMany(TracesOf)]
            )
            {
                Caption =
                    "Shades are 95 % intervals. A line ends where no outage was both that long and ridden "
                    + "through until then. "
                    + "The system's line is for outages of the feeder, and any microgrid's load.",
                YRange = (0, 102),
            }
        );
    }

    public static ShownTable TableOf(JsonNode reliability)
    {
        static string[] Cells(JsonNode row) =>
            [
                NameOf(row),
                WithMargin(row["lole"]),
                WithMargin(row["eens"]),
                WithMargin(row["saifi"]),
                WithMargin(row["saidi"]),
                row.Text("runs_with_outage"),
                row.Text("runs_with_lost_load") + ((bool)row["too_few_runs"]! ? $" ({TooFew})" : ""),
            ];
        return new ShownTable(
            "Reliability in a run, ± half its 95 % interval",
            TextColumns: 1,
            ["Microgrid", "LOLE (h)", "EENS (MWh)", "SAIFI", "SAIDI (h)", "Runs islanded", "Runs with lost load"],
            [.. Rows(reliability).Select(Cells)]
        );
    }

    private static IEnumerable<JsonNode> Rows(JsonNode reliability) =>
        reliability["microgrids"].Items().Prepend(reliability["system"]!);

    private static string NameOf(JsonNode row) => row["name"]?.ToString() ?? "(system)";

    private static IEnumerable<Trace> TracesOf(JsonNode row)
    {
        const double percent = 100;
        var points = row["survival"].Items();
        double[] hours = [0, .. points.Select(point => point.Number("hours"))];
        double[] Of(Func<JsonNode, JsonNode?> part) =>
            [percent, .. points.Select(point => percent * (double)part(point)!)];
        yield return new Trace(null, Mark.Band, hours, Of(point => point["ci95"]![0]), Of(point => point["ci95"]![1]));
        yield return new Trace(NameOf(row), Mark.Line, hours, Of(point => point["chance"]));
    }
}
