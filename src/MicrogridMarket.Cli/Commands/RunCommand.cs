using System.CommandLine;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Streams streams)
    {
        var efficiency = new Option<bool>("--efficiency") { Description = "Sets each detailed run's system cost beside its joint optimum." };
        var command = new Command("run", "Runs a Monte Carlo study of the market.") { efficiency };
        var input = new StudyArguments(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var options = input.Options(parsed) with { Efficiency = parsed.GetValue(efficiency) };
            if (options is { Efficiency: true, DetailedRuns: 0 })
            {
                throw new InputException("--efficiency covers the detailed runs, so --detail must be at least 1");
            }

            // The silo starts while the scenario is read.
            await using var session = input.Cluster.Start(parsed, cancellation);
            var loaded = input.Load(parsed);
            using var results = new ResultsFolder(input.Folder(parsed), ResultKind.Run, options.Existing, loaded.InputPaths) { AsParquet = options.Parquet };
            var silos = await session.Silos;
            var summary = await ProgressDisplay.Show(streams, observer => new StudyRun(silos, loaded, options, observer).Into(results, cancellation));
            results.Finish();
            if (input.WantsJson(parsed))
            {
                streams.Print(summary.ToJson());
            }
            else
            {
                SummaryView.Print(streams, summary, input.Folder(parsed));
            }
        });
        return command;
    }
}
