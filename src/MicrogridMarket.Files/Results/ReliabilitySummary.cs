using System.Text.Json.Nodes;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>The reliability figures of a study in which something can fail.</summary>
internal sealed class ReliabilitySummary(Scenario scenario, ReliabilityLayout layout, ExactMoments[] sums)
{
    // From fewer runs with the event than this, a skewed measure's interval is far too narrow.
    private const int FewestRuns = 20;

    private static readonly ReliabilityMeasure[] Figures =
    [
        ReliabilityMeasure.Lole,
        ReliabilityMeasure.Eens,
        ReliabilityMeasure.Saifi,
        ReliabilityMeasure.Saidi,
    ];

    public JsonObject ToJson() =>
        new()
        {
            ["system"] = RowOf(scenario.Microgrids.Count, name: null),
            ["microgrids"] = List(scenario.Microgrids.Select((microgrid, i) => RowOf(i, microgrid.Name))),
        };

    private static JsonObject ToJson(ExactMoments moments)
    {
        var mean = moments.Mean.GetValueOrDefault();
        var margin = moments.Sd is { } sd ? Estimate.HalfWidth(sd, (int)moments.Count) : (double?)null;
        return new()
        {
            ["mean"] = Number(mean),
            ["ci95"] = margin is { } half ? Numbers([Math.Max(0, mean - half), mean + half]) : null,
        };
    }

    private JsonObject RowOf(int row, string? name)
    {
        int RunsWith(ReliabilityMeasure measure) => (int)layout.MeasureIn(sums, row, measure).Sum;
        var json = name is null ? [] : new JsonObject { ["name"] = name };
        foreach (var figure in Figures)
        {
            json[KeyInfo.SnakeCase(figure.ToString())] = ToJson(layout.MeasureIn(sums, row, figure));
        }

        var steps = layout.OutagesIn(sums, row).Select(step => (step.Count, (long)step.Sum));
        json["runs_with_outage"] = RunsWith(ReliabilityMeasure.HadOutage);
        json["runs_with_lost_load"] = RunsWith(ReliabilityMeasure.HadLostLoad);

        // If many runs rode through their outages, that few lost load is itself the finding.
        json["too_few_runs"] =
            RunsWith(ReliabilityMeasure.HadLostLoad) is < FewestRuns and var lost
            && (lost > 0 || RunsWith(ReliabilityMeasure.HadOutage) < FewestRuns);
        json["survival"] = List(
            Survival
                .Curve(steps)
                .Select(
                    (point, k) =>
                        new JsonObject
                        {
                            ["hours"] = Number((k + 1) * scenario.Timeline.Hours),
                            ["chance"] = Number(point.Chance),
                            ["ci95"] = Numbers([point.Low, point.High]),
                            ["outages"] = point.AtRisk,
                        }
                )
        );
        return json;
    }
}
