using System.Text.Json.Nodes;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>The market's system cost beside a central operator's, run by run and as paired means.</summary>
/// <param name="sample">The runs.</param>
/// <param name="yardsticks">For each of the first runs.</param>
/// <param name="design">How the runs depend on one another.</param>
internal sealed class Efficiency(StudySample sample, IReadOnlyList<Yardsticks> yardsticks, RunDesign design)
{
    // No excess is given as a share of a cost that is smaller than this.
    private const double NegligibleCost = 1e-9;

    private readonly double[] costs = sample.ByRun(run => run.Cost);

    /// <summary>The runs in the means. A replay stands apart, unless it is the only one.</summary>
    private int[] Runs =>
        [.. Enumerable.Range(0, yardsticks.Count).Skip(Math.Min(sample.FirstRun, yardsticks.Count - 1))];

    /// <summary>The yardsticks in a list that <see cref="ByRun"/> made.</summary>
    public static Yardsticks[] YardsticksIn(JsonNode? list) =>
        [
            .. (list?.AsArray() ?? []).Select(run => new Yardsticks(
                new JointOptimum((double)run!["optimum_cost"]!, (double)run["optimum_gap"]!),
                new JointOptimum((double)run["rolling_cost"]!, Gap: 0)
            )),
        ];

    /// <summary>A run's yardsticks as they are read back, so that a resumed study has the same.</summary>
    public static Yardsticks AsStored(Yardsticks found) =>
        new(
            new JointOptimum(Tidy(found.Hindsight.Cost), Tidy(found.Hindsight.Gap)),
            new JointOptimum(Tidy(found.Rolling.Cost), Gap: 0)
        );

    public JsonNode ByRun() =>
        List(
            yardsticks.Select(
                (each, run) =>
                    new JsonObject
                    {
                        ["run"] = run,
                        ["cost"] = Number(CostIn(run)),
                        ["optimum_cost"] = Number(each.Hindsight.Cost),
                        ["optimum_gap"] = Number(each.Hindsight.Gap),
                        ["excess"] = Number(Share(CostIn(run) - each.Hindsight.Cost, each.Hindsight.Cost)),
                        ["excess_cost"] = Number(CostIn(run) - each.Hindsight.Cost),
                        ["rolling_cost"] = Number(each.Rolling.Cost),
                        ["rolling_excess"] = Number(Share(CostIn(run) - each.Rolling.Cost, each.Rolling.Cost)),
                        ["rolling_excess_cost"] = Number(CostIn(run) - each.Rolling.Cost),
                    }
            )
        );

    public JsonObject Means() =>
        new()
        {
            ["runs"] = Runs.Length,
            ["cost"] = Summary.ToJson(Of(CostIn)),
            ["rolling"] = Beside(run => yardsticks[run].Rolling.Cost),
            ["hindsight"] = Beside(run => yardsticks[run].Hindsight.Cost),
        };

    private static double? Share(double excess, double cost) =>
        Math.Abs(cost) > NegligibleCost ? excess / Math.Abs(cost) : null;

    private JsonObject Beside(Func<int, double> yardstick)
    {
        var cost = Of(yardstick);
        var excess = Of(run => CostIn(run) - yardstick(run));
        return new()
        {
            ["cost"] = Summary.ToJson(cost),
            ["excess_cost"] = Summary.ToJson(excess),
            ["excess"] = Number(Share(excess.Mean, cost.Mean)),
        };
    }

    private double CostIn(int run) => costs[run];

    private Estimate Of(Func<int, double> measure) => Estimate.Of(Runs.Select(measure), design);
}
