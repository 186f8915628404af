using System.CommandLine;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Cluster;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Scenarios;
using static MicrogridMarket.Cli.Commands.ScenarioOptions;

namespace MicrogridMarket.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Streams streams)
    {
        var folder = new Option<string>("--out") { Description = "The folder for the results.", HelpName = "DIR", Required = true };
        var runs = Whole("--runs", "The number of runs, in place of the scenario's.", 1, MonteCarloSettings.MostRuns);
        var seed = Whole("--seed", "The seed, in place of the scenario's.", long.MinValue, long.MaxValue);
        var detail = Whole("--detail", "How many of the first runs are written period by period. The default is 1.", 0, int.MaxValue);
        var efficiency = new Option<bool>("--efficiency") { Description = "Sets each detailed run's system cost beside its joint optimum." };
        var force = new Option<bool>("--force") { Description = "Replaces finished results in the folder." };
        var command = new Command("run", "Runs a Monte Carlo study of the market.") { folder, runs, seed, detail, efficiency, force };
        var input = new ScenarioOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var options = new StudyOptions { DetailedRuns = (int)(parsed.GetValue(detail) ?? 1), Efficiency = parsed.GetValue(efficiency) };
            if (options is { Efficiency: true, DetailedRuns: 0 })
            {
                throw new InputException("--efficiency covers the detailed runs, so --detail must be at least 1");
            }

            // The silo starts while the scenario is read, and ends with the process.
            var silo = Task.Run(() => LocalSilo.Start(options.Catalog), cancellation);
            var loaded = input.Load(parsed, [.. Override("monte_carlo.runs", parsed.GetValue(runs)), .. Override("monte_carlo.seed", parsed.GetValue(seed))]);
            using var results = new ResultsFolder(parsed.GetRequiredValue(folder), parsed.GetValue(force), loaded.SeriesPaths);
            var grains = (await silo).Grains;
            var summary = await ProgressDisplay.Show(streams, observer => Study.Run(grains, loaded, results, options, observer, cancellation));
            if (input.WantsJson(parsed))
            {
                streams.Print(summary.ToJson());
            }
            else
            {
                SummaryView.Print(streams, summary, parsed.GetRequiredValue(folder));
            }
        });
        return command;
    }
}
