using System.CommandLine;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Streams streams)
    {
        var efficiency = new Option<bool>("--efficiency")
        {
            Description =
                "Sets the detailed runs' system cost beside a rolling central operator's, and the optimum in "
                + "hindsight.",
        };
        var command = new Command("run", "Runs a Monte Carlo study of the market.") { efficiency };
        var input = new StudyArguments(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = input.Settings(parsed) with { Efficiency = parsed.GetValue(efficiency) };
                if (settings is { Efficiency: true, DetailedRuns: 0 })
                {
                    throw new InputException("--efficiency covers the detailed runs, so --detail must be at least 1");
                }

                // The silo starts while the scenario is read.
                await using var session = input.Cluster.Start(parsed, streams.Warn, cancellation);
                var loaded = input.Load(parsed);
                using var results = settings.Open(input.Folder(parsed), ResultKind.Run, loaded.InputPaths);
                var executor = await session.Executor;
                var summary = await ProgressDisplay.Show(streams, observer =>
                    new StudyRun(executor, loaded, settings, observer).Into(results, cancellation)
                );
                results.Finish();
                if (input.WantsJson(parsed))
                {
                    streams.Print(summary.ToJson());
                }
                else
                {
                    SummaryView.Print(streams, summary, input.Folder(parsed));
                }
            }
        );
        return command;
    }
}
