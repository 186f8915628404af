using System.CommandLine;
using System.Text.Json.Nodes;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using static MicrogridMarket.Cli.Commands.ScenarioOptions;

namespace MicrogridMarket.Cli.Commands;

internal static class OptimumCommand
{
    public static Command Create(Streams streams)
    {
        var run = Whole("--run", "The run that is known in advance. The default is 0.", 0, MonteCarloSettings.MaxRuns);
        var seed = Whole("--seed", "The seed, in place of the scenario's.", long.MinValue, long.MaxValue);
        var rolling = new Option<bool>("--rolling")
        {
            Description =
                "Knows no more than the market does: plans 24 hours in each period, and keeps the first period.",
        };
        var command = new Command(
            "optimum",
            "Finds the least system cost: all microgrids planned as one, knowing a run in advance."
        )
        {
            run,
            seed,
            rolling,
        };
        var input = new ScenarioOptions(command);
        command.SetAction(parsed =>
        {
            var scenario = input
                .LoadAndWarn(parsed, streams, Override("monte_carlo.seed", parsed.GetValue(seed)))
                .Scenario;
            var number = (int)(parsed.GetValue(run) ?? 0);
            var isRolling = parsed.GetValue(rolling);
            var optimum = isRolling ? RollingOperator.Run(scenario, number) : JointOptimum.Find(scenario, number);
            streams.Warn(isRolling ? null : scenario.Solver.WarningFor("The optimum", optimum.Gap));
            streams.SayCurrency(input.WantsJson(parsed) ? null : scenario.Currency);
            if (input.WantsJson(parsed))
            {
                streams.Print(
                    new JsonObject
                    {
                        ["run"] = number,
                        ["cost"] = JsonOutput.Number(optimum.Cost),
                        ["gap"] = JsonOutput.Number(optimum.Gap),
                    }
                );
            }
            else if (isRolling)
            {
                streams.Say($"The rolling operator's system cost in run {number} is {TextTable.Number(optimum.Cost)}.");
            }
            else
            {
                streams.Say(
                    $"The least system cost of run {number} is {TextTable.Number(optimum.Cost)}, ",
                    $"within a gap of {optimum.Gap:0.#e+0}."
                );
            }
        });
        return command;
    }
}
