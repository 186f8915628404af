using System.CommandLine;
using System.Text.Json.Nodes;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files;
using MicrogridMarket.Scenarios;
using static MicrogridMarket.Cli.Terminal.TextTable;

namespace MicrogridMarket.Cli.Commands;

internal static class ValidateCommand
{
    public static Command Create(Streams streams)
    {
        var command = new Command("validate", "Checks a scenario and its series, and lists every problem at once.");
        var input = new ScenarioOptions(command);
        command.SetAction(parsed =>
        {
            try
            {
                var (scenario, warnings, _) = input.LoadAndWarn(parsed, streams);
                if (input.WantsJson(parsed))
                {
                    streams.Print(Verdict([], warnings));
                    return;
                }

                var assets = scenario.Microgrids.Sum(microgrid => microgrid.Assets.Count);
                streams.Say(
                    $"The scenario is valid: {Count(scenario.Microgrids.Count, "microgrid")}, ",
                    $"{Count(assets, "asset")}, ",
                    $"{Count(scenario.Timeline.Count, "period")}, {Count(scenario.MonteCarlo.Runs, "run")}."
                );
            }
            catch (InputException error) when (input.WantsJson(parsed))
            {
                streams.Print(Verdict(error.Message.Split('\n'), []));
                throw;
            }
        });
        return command;
    }

    private static JsonObject Verdict(string[] errors, IEnumerable<string> warnings) =>
        new()
        {
            ["valid"] = errors.Length == 0,
            ["errors"] = JsonOutput.List(errors.Select(error => (JsonNode)error)),
            ["warnings"] = JsonOutput.List(warnings.Select(warning => (JsonNode)warning)),
        };
}
