using System.Text.Json.Nodes;
using static MicrogridMarket.Files.Reports.Page;

namespace MicrogridMarket.Files.Reports;

/// <summary>The market's cost beside the rolling operator's and the optimum in hindsight.</summary>
internal static class EfficiencySection
{
    public static void Fill(Page page, JsonNode means)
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
}
