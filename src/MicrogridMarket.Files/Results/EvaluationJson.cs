using System.Text.Json.Nodes;
using MicrogridMarket.Evaluation;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>A schedule that was given or searched for, as <c>schedule --json</c> prints it.</summary>
internal static class EvaluationJson
{
    public static JsonObject Of(
        Timeline timeline,
        Microgrid microgrid,
        ScheduleEvaluation schedule,
        double tolerance
    ) =>
        new()
        {
            ["microgrid"] = microgrid.Name,
            ["profit"] = Number(schedule.Account.Profit),
            ["cost"] = Number(schedule.Account.RetailRevenue - schedule.Account.Profit),
            ["emission"] = Number(schedule.Account.Emission),
            ["estimation_cost"] = Number(schedule.EstimationCost),
            ["tolerance"] = tolerance,
            ["broken_limits"] = List(
                schedule.BrokenLimits.Select(limit => new JsonObject
                {
                    ["time"] = timeline.Starts[limit.Period].Show(),
                    ["asset"] = limit.Asset,
                    ["rule"] = limit.Rule,
                    ["by"] = Number(limit.Amount),
                })
            ),
            ["day_ahead_energy"] = Numbers(schedule.Positions.Select(position => position.RealTime.Energy)),
            ["assets"] = new JsonObject(
                microgrid.Assets.Select(
                    (asset, a) =>
                        KeyValuePair.Create(
                            asset.Name,
                            (JsonNode?)
                                new JsonObject
                                {
                                    ["power"] = Numbers(schedule.Outputs.Select(period => period[a].Power)),
                                    ["heat"] = Numbers(schedule.Outputs.Select(period => period[a].Heat)),
                                    ["stored_energy"] = List(
                                        schedule.Outputs.Select(period => Number(period[a].StateOfCharge))
                                    ),
                                }
                        )
                )
            ),
        };
}
