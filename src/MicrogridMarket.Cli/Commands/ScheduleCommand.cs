using System.CommandLine;
using MicrogridMarket.Assets;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Evaluation;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Tables;
using MicrogridMarket.Pareto;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Tradeoffs;
using static MicrogridMarket.Cli.Commands.ScenarioOptions;

namespace MicrogridMarket.Cli.Commands;

internal static class ScheduleCommand
{
    private const double DefaultTolerance = 1e-3;

    // This keeps a relative gap finite.
    private const double NegligibleCost = 1e-9;

    public static Command Create(Streams streams)
    {
        var name = MicrogridOption();
        var objective = new Option<string>("--objective")
        {
            Description = "What to minimise. The default is cost.",
        }.AcceptOnlyFromAmong("cost", "emission");
        var allDays = new Option<bool>("--all-days") { Description = "Plans every day, not only the first." };
        var search = new Option<string>("--search")
        {
            Description = "Seeks the least cost at the forecasts by harmony search, and gives its gap to the solver's.",
        }.AcceptOnlyFromAmong("harmony");
        var evaluations = Whole(
            "--evaluations",
            "How many schedules the search tries. The default is 100000.",
            100,
            int.MaxValue
        );
        var file = new Option<string>("--evaluate")
        {
            Description = "Prices the schedule in a file, and lists the limits that it breaks.",
            HelpName = "FILE",
        };
        var tolerance = new Option<string>("--tolerance")
        {
            Description = "By how much that schedule may pass a limit. The default is 0.001.",
            HelpName = "MW",
        };
        var where = new Option<string[]>("--where")
        {
            Description = "Keeps only that file's rows with this value. It may be repeated.",
            HelpName = "COLUMN=VALUE",
        };
        var mark = Choice<DecimalMark>("--decimal", "That file's decimal mark, where it leaves it open.");
        var command = new Command("schedule", "Plans one microgrid alone, at wholesale prices and fees.")
        {
            name,
            objective,
            allDays,
            search,
            evaluations,
            file,
            tolerance,
            where,
            mark,
        };
        var input = new ScenarioOptions(command);
        command.SetAction(parsed =>
        {
            RefuseTogether(parsed, [objective, allDays], [search, evaluations], [file, tolerance, where, mark]);
            RequireFor(parsed, search, evaluations);
            RequireFor(parsed, file, tolerance, where, mark);
            var loaded = input.LoadAndWarn(parsed, streams);
            var scenario = loaded.Scenario;
            var microgrid = loaded.Choose(parsed.GetValue(name));
            streams.Warn(loaded.NetworkIsIgnored);
            var wantsJson = input.WantsJson(parsed);
            if (parsed.GetValue(file) is { } path)
            {
                var allowed =
                    parsed.GetValue(tolerance) is not { } text ? DefaultTolerance
                    : UserText.Number(text) is >= 0 and var value ? value
                    : throw new InputException(
                        $"--tolerance {UserText.Quoted(text)}: must be a number of MW, 0 or more"
                    );
                if (microgrid.Assets.Any(asset => asset is EvFleet))
                {
                    streams.Warn(
                        "A schedule gives only a fleet's total, which is shared out by departure. "
                            + "Where its vehicles differ, another split may keep a limit that this one breaks."
                    );
                }

                var day = new ScheduleEvaluator(scenario, microgrid, allowed);
                var schedule = day.Evaluate(
                    ScheduleFile.Read(
                        path,
                        day,
                        (parsed.GetValue(where) ?? []).Select(Condition),
                        streams.Warn,
                        parsed.GetValue(mark)
                    )
                );
                EvaluationView.Print(
                    streams,
                    EvaluationJson.Of(scenario.Timeline, microgrid, schedule, allowed),
                    wantsJson
                );
            }
            else if (parsed.GetValue(search) is not null)
            {
                var exact = ExactFront.CostOf(Schedule.Problem(scenario, microgrid).Solve());
                var found = HarmonySearch.Run(
                    scenario,
                    microgrid,
                    (int)(parsed.GetValue(evaluations) ?? HarmonySearch.DefaultEvaluations)
                );
                var json = EvaluationJson.Of(scenario.Timeline, microgrid, found, Rounding.Tolerance);
                json["exact_cost"] = JsonOutput.Number(exact);
                json["gap"] = JsonOutput.Number((found.Objective - exact) / Math.Max(NegligibleCost, Math.Abs(exact)));
                EvaluationView.Print(streams, json, wantsJson);
            }
            else
            {
                var plan = Schedule.Make(
                    scenario,
                    microgrid,
                    parsed.GetValue(allDays) ? scenario.Timeline.Days.Count : 1,
                    parsed.GetValue(objective) == "emission"
                        ? problem => problem.SolveForEmission()
                        : microgrid.Strategy.Plan
                );
                plan.Warnings(microgrid.Name, scenario.Solver).ToList().ForEach(streams.Warn);
                streams.Show(
                    wantsJson,
                    () => PlanJson.Of(scenario.Timeline, microgrid, plan),
                    () => PlanView.Print(streams, scenario, microgrid, plan),
                    scenario.Currency
                );
            }
        });
        return command;
    }
}
