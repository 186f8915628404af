using System.Text.Json.Nodes;

namespace MicrogridMarket.Tests.Support;

/// <summary>Series with a value for each period, which may have forecast errors.</summary>
internal sealed class RandomSeries(RandomChoices draw, int periods, bool hasErrors)
{
    public JsonNode Uncertain(Func<double> value, bool canBeNegative = false) =>
        !hasErrors || draw.Probability(0.2)
            ? List(value)
            : new JsonObject
            {
                ["forecast"] = List(value),
                ["error"] = new JsonObject
                {
                    ["distribution"] = canBeNegative ? "normal" : draw.Pick("normal", "lognormal"),
                    ["relative_sd"] = 0.4,
                    ["autocorrelation"] = 0.5,
                },
            };

    public JsonArray List(Func<double> value) => [.. Enumerable.Range(0, periods).Select(_ => (JsonNode)value())];
}
