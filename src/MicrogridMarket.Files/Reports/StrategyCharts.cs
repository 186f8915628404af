using System.Text.Json.Nodes;
using static MicrogridMarket.Files.Reports.Page;

namespace MicrogridMarket.Files.Reports;

/// <summary>Charts of what a microgrid's strategy found for the first day.</summary>
internal static class StrategyCharts
{
    public static IEnumerable<Chart> For(JsonNode microgrid)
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
}
