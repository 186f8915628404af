using System.CommandLine;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies;
using static MicrogridMarket.Cli.Commands.ScenarioOptions;

namespace MicrogridMarket.Cli.Commands;

/// <summary>What every command that runs a study takes.</summary>
internal sealed class StudyArguments
{
    private readonly Option<long?> runs = RunsOption();
    private readonly Option<long?> seed = SeedOption();
    private readonly Option<long?> detail = Whole(
        "--detail",
        "How many of the first runs are written period by period. The default is 1, or 0 with --keep profits.",
        0,
        int.MaxValue
    );
    private readonly Option<bool> resume = new("--resume")
    {
        Description = "Continues the study in the folder, or adds runs to a finished one.",
    };
    private readonly Option<Keep?> keep = Choice<Keep>(
        "--keep",
        "With profits, runs.csv has only each microgrid's profit, which is all that the summary and "
            + "comparisons need. The default is all."
    );

    private readonly OutputOptions output;
    private readonly ScenarioOptions input;

    public StudyArguments(Command command)
    {
        output = new OutputOptions(command, "The folder for the results.", isRequired: true);
        Array.ForEach<Option>([runs, seed, detail, keep, resume], command.Add);
        Cluster = new ClusterOptions(command);
        input = new ScenarioOptions(command);
    }

    public ClusterOptions Cluster { get; }

    public static Option<long?> RunsOption() =>
        Whole("--runs", "The number of runs, in place of the scenario's.", 1, MonteCarloSettings.MaxRuns);

    public static Option<long?> SeedOption() =>
        Whole("--seed", "The seed, in place of the scenario's.", long.MinValue, long.MaxValue);

    public string Folder(ParseResult parsed) => output.Path(parsed)!;

    public bool WantsJson(ParseResult parsed) => input.WantsJson(parsed);

    public RunSettings Settings(ParseResult parsed)
    {
        if (parsed.GetValue(resume) && output.Force(parsed))
        {
            throw new InputException("--resume cannot be given together with --force");
        }

        return new RunSettings
        {
            DetailedRuns = (int)(parsed.GetValue(detail) ?? (parsed.GetValue(keep) == Keep.Profits ? 0 : 1)),
            Keep = parsed.GetValue(keep) ?? Keep.All,
            Force = output.Force(parsed),
            Resume = parsed.GetValue(resume),
            Parquet = output.AsParquet(parsed),
        };
    }

    public LoadedScenario Load(ParseResult parsed, params string[] overrides) =>
        input.Load(
            parsed,
            [
                .. overrides,
                .. Override("monte_carlo.runs", parsed.GetValue(runs)),
                .. Override("monte_carlo.seed", parsed.GetValue(seed)),
            ]
        );
}
