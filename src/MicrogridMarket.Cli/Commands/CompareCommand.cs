using System.CommandLine;
using System.Text.RegularExpressions;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Strategies;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cli.Commands;

internal static partial class CompareCommand
{
    private static readonly string[] FourKinds =
    [
        "deterministic",
        "robust={type: igdt, attitude: robust, budget: 0.1}",
        "opportunistic={type: igdt, attitude: opportunistic, budget: 0.1}",
        "stochastic",
    ];

    public static Command Create(Streams streams)
    {
        var names = new Option<string[]>("--microgrid")
        {
            Description = "A microgrid that takes each strategy in turn. It may be repeated. The default is all.",
            HelpName = "NAME",
        };
        var texts = new Option<string[]>("--strategy")
        {
            Description =
                "A strategy as in a scenario, with an optional label: 'careful={type: "
                + "igdt, budget: 0.2}'. Give two or more. The default is one of each kind.",
            HelpName = "[LABEL=]STRATEGY",
        };
        var command = new Command("compare", "Runs the same study, on the same random draws, under several strategies.")
        {
            names,
            texts,
        };
        var input = new StudyArguments(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = input.Settings(parsed);
                var strategies = Parse(parsed.GetValue(texts) is [_, ..] given ? given : FourKinds, Catalog.Default);
                var loaded = input.Load(parsed);
                using var study = new StrategyComparison(
                    loaded,
                    strategies,
                    Choose(loaded.Scenario, parsed.GetValue(names) ?? []),
                    input.Folder(parsed),
                    settings
                );
                await using var session = input.Cluster.Start(parsed, streams.Warn, cancellation);
                var executor = await session.Executor;
                var comparison = await ProgressDisplay.Show(streams, observer =>
                    study.Run(executor, settings, observer, cancellation)
                );
                if (input.WantsJson(parsed))
                {
                    streams.Print(comparison.ToJson());
                }
                else
                {
                    ComparisonView.Print(streams, comparison, input.Folder(parsed));
                }
            }
        );
        return command;
    }

    private static List<(string Label, Strategy Strategy)> Parse(string[] texts, Catalog catalog)
    {
        var strategies = new List<(string Label, Strategy Strategy)>();
        foreach (
            var text in texts.Select(text =>
                Array.Find(FourKinds, kind => kind.StartsWith($"{text}=", StringComparison.Ordinal)) ?? text
            )
        )
        {
            var (label, body) =
                text.Split('=', 2) is [var head, var tail] && !head.Contains('{', StringComparison.Ordinal)
                    ? (head, tail)
                    : (null, text);
            var strategy = ScenarioReader.ParseStrategy(body, "--strategy", catalog);
            label ??= strategy.Variant ?? catalog.NameOf(strategy.GetType())!;
            if (
                !Label().IsMatch(label)
                || strategies.Exists(other => other.Label.Equals(label, StringComparison.OrdinalIgnoreCase))
            )
            {
                throw new InputException(
                    $"--strategy {UserText.Quoted(text)}: "
                        + $"give it a label of its own, of letters, digits, - and _, as in careful={{...}}"
                );
            }

            strategies.Add((label, strategy));
        }

        return strategies.Count > 1 ? strategies : throw new InputException("--strategy: give two or more to compare");
    }

    /// <summary>A name with a count stands for all its copies.</summary>
    private static int[] Choose(Scenario scenario, string[] names)
    {
        var all = scenario.Microgrids.Select(microgrid => microgrid.Name).ToList();
        IEnumerable<int> Named(string name) =>
            all.Contains(name) ? [all.IndexOf(name)]
            : all.Contains($"{name}-1")
                ? Enumerable
                    .Range(1, all.Count)
                    .Select(k => all.IndexOf(FormattableString.Invariant($"{name}-{k}")))
                    .TakeWhile(index => index >= 0)
            : throw new InputException(
                $"--microgrid {UserText.Quoted(name)}: there is no such microgrid; {UserText.Suggest(name, all)}"
            );
        return names.Length == 0
            ? [.. Enumerable.Range(0, all.Count)]
            : [.. names.SelectMany(Named).Distinct().Order()];
    }

    [GeneratedRegex(@"\A[\p{L}\p{Nd}][\p{L}\p{Nd}_-]{0,59}\z")]
    private static partial Regex Label();
}
