using System.CommandLine;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cli.Commands;

internal static class CompareCommand
{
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
        var designs = new Option<string[]>("--design")
        {
            Description =
                "A market design, a community's pricing rule, or keys of market with a label: "
                + "'whole={design: auction, make_whole: true}'. Give two or more, in place of strategies.",
            HelpName = "[LABEL=]DESIGN",
        };
        var command = new Command(
            "compare",
            "Runs the same study, on the same random draws, under several strategies or market designs."
        )
        {
            names,
            texts,
            designs,
        };
        var input = new StudyArguments(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = input.Settings(parsed);
                ScenarioOptions.RefuseTogether(parsed, [texts], [designs]);
                var chosen = parsed.GetValue(names) ?? [];
                using var study = parsed.GetValue(designs) is [_, ..] given
                    ? OfDesigns(given, chosen, input, parsed, settings)
                    : OfStrategies(parsed.GetValue(texts) ?? [], chosen, input, parsed, settings);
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

    private static StrategyComparison OfStrategies(
        string[] texts,
        string[] names,
        StudyArguments input,
        ParseResult parsed,
        RunSettings settings
    )
    {
        var strategies = Alternatives.Strategies(texts.Length > 0 ? texts : Alternatives.FourStrategies);
        if (strategies.Count < 2)
        {
            throw new InputException("--strategy: give two or more to compare");
        }

        var loaded = input.Load(parsed);
        return new(loaded, strategies, Alternatives.Choose(loaded.Scenario, names), input.Folder(parsed), settings);
    }

    private static StrategyComparison OfDesigns(
        string[] texts,
        string[] names,
        StudyArguments input,
        ParseResult parsed,
        RunSettings settings
    )
    {
        var designs = Alternatives.Designs(texts);
        if (designs.Count < 2)
        {
            throw new InputException("--design: give two or more to compare");
        }

        (string, LoadedScenario Loaded) Load((string Label, string[] Overrides) design)
        {
            try
            {
                return (design.Label, input.Load(parsed, design.Overrides));
            }
            catch (InputException error)
            {
                throw new InputException($"With --design {design.Label}:\n{error.Message}");
            }
        }

        var studies = designs.ConvertAll(Load);
        return new(studies, Alternatives.Choose(studies[0].Loaded.Scenario, names), input.Folder(parsed), settings)
        {
            IsOfDesigns = true,
        };
    }
}
