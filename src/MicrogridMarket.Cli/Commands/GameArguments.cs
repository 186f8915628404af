using System.CommandLine;
using System.Text.Json.Nodes;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files.Reports;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Studies;
using MicrogridMarket.Studies.Execution;
using static MicrogridMarket.Cli.Commands.ScenarioOptions;

namespace MicrogridMarket.Cli.Commands;

/// <summary>
/// What <c>share</c> and <c>equilibrium</c> take, and how they run: many studies that fill one folder.
/// </summary>
internal sealed class GameArguments
{
    private const int MaxRows = 40;

    private readonly Option<long?> runs = StudyArguments.RunsOption();
    private readonly Option<long?> seed = StudyArguments.SeedOption();
    private readonly Option<bool> resume = new("--resume")
    {
        Description = "Continues the work in the folder, from the studies that are done.",
    };

    private readonly OutputOptions output;
    private readonly ClusterOptions cluster;
    private readonly ScenarioOptions input;

    public GameArguments(Command command)
    {
        output = new OutputOptions(command, "The folder for the results.", isRequired: true);
        Array.ForEach<Option>([runs, seed, resume], command.Add);
        cluster = new ClusterOptions(command);
        input = new ScenarioOptions(command);
    }

    public LoadedScenario Load(ParseResult parsed) =>
        input.Load(
            parsed,
            [
                .. Override("monte_carlo.runs", parsed.GetValue(runs)),
                .. Override("monte_carlo.seed", parsed.GetValue(seed)),
            ]
        );

    public ResultsFolder Open(ParseResult parsed, ResultKind kind, LoadedScenario loaded)
    {
        RefuseUnless(parsed, !output.Force(parsed), "no --force", resume);
        return output.Open(parsed, kind, loaded.InputPaths, parsed.GetValue(resume))!;
    }

    /// <summary>Does some work on this machine or on the cluster, and shows its progress.</summary>
    public async Task<T> Run<T>(
        ParseResult parsed,
        Streams streams,
        Func<IStudyExecutor, IStudyObserver, Task<T>> work,
        CancellationToken cancellation
    )
    {
        await using var session = cluster.Start(parsed, streams.Warn, cancellation);
        var executor = await session.Executor;
        return await ProgressDisplay.Show(streams, observer => work(executor, observer));
    }

    public void Print(ParseResult parsed, Streams streams, JsonNode summary, Func<JsonNode, Findings> findingsOf) =>
        streams.Show(
            input.WantsJson(parsed),
            () => summary,
            () =>
            {
                var findings = findingsOf(summary);
                streams.Say($"{findings.Headline}");
                streams.Say($"{findings.Method}");
                streams.SayCurrency(summary["currency"]?.ToString());
                foreach (var table in findings.Tables)
                {
                    TextTable.Print(streams, table with { Rows = [.. table.Rows.Take(MaxRows)] });
                }

                streams.Out.WriteLine();
                streams.Say($"All results are in {output.Path(parsed)}, with the pictures in its {Report.FileName}");
            }
        );
}
