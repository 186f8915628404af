using System.CommandLine;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;
using static MicrogridMarket.Cli.Commands.ScenarioOptions;

namespace MicrogridMarket.Cli.Commands;

/// <summary>What every command that runs a study takes.</summary>
internal sealed class StudyArguments
{
    private readonly Option<string> folder = new("--out") { Description = "The folder for the results.", HelpName = "DIR", Required = true };
    private readonly Option<long?> runs = Whole("--runs", "The number of runs, in place of the scenario's.", 1, MonteCarloSettings.MostRuns);
    private readonly Option<long?> seed = Whole("--seed", "The seed, in place of the scenario's.", long.MinValue, long.MaxValue);
    private readonly Option<long?> detail = Whole("--detail", "How many of the first runs are written period by period. The default is 1.", 0, int.MaxValue);
    private readonly Option<bool> force = new("--force") { Description = "Replaces finished results in the folder." };
    private readonly ScenarioOptions input;

    public StudyArguments(Command command)
    {
        Array.ForEach<Option>([folder, runs, seed, detail, force], command.Add);
        input = new ScenarioOptions(command);
    }

    public string Folder(ParseResult parsed) => parsed.GetRequiredValue(folder);

    public bool WantsJson(ParseResult parsed) => input.WantsJson(parsed);

    public StudyOptions Options(ParseResult parsed) => new() { DetailedRuns = (int)(parsed.GetValue(detail) ?? 1), Force = parsed.GetValue(force) };

    public LoadedScenario Load(ParseResult parsed) =>
        input.Load(parsed, [.. Override("monte_carlo.runs", parsed.GetValue(runs)), .. Override("monte_carlo.seed", parsed.GetValue(seed))]);
}
