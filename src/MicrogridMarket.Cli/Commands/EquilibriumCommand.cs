using System.CommandLine;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files.Reports;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cli.Commands;

internal static class EquilibriumCommand
{
    private static readonly string[] FourMarkups =
    [
        "truthful",
        "markup10={type: markup, markup: 0.1}",
        "markup25={type: markup, markup: 0.25}",
        "markup50={type: markup, markup: 0.5}",
    ];

    public static Command Create(Streams streams)
    {
        var names = new Option<string[]>("--microgrid")
        {
            Description = "A microgrid that chooses. It may be repeated. The default is all.",
            HelpName = "NAME",
        };
        var rules = new Option<string[]>("--bidding")
        {
            Description =
                "A bidding rule to choose from, with a label: 'high={type: markup, markup: 0.5}'. It may be repeated. "
                + "The default is markups of 0, 10, 25 and 50 %.",
            HelpName = "[LABEL=]RULE",
        };
        var strategies = new Option<string[]>("--strategy")
        {
            Description = "A strategy to choose from, as for compare. With --bidding too, each pair is a choice.",
            HelpName = "[LABEL=]STRATEGY",
        };
        var command = new Command("equilibrium", "Seeks the choices from which no microgrid gains by changing alone.")
        {
            names,
            rules,
            strategies,
        };
        var input = new GameArguments(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var choices = ChoicesOf(parsed.GetValue(strategies) ?? [], parsed.GetValue(rules) ?? []);
                var loaded = input.Load(parsed);
                var study = new EquilibriumStudy(
                    loaded,
                    Alternatives.Choose(loaded.Scenario, parsed.GetValue(names) ?? []),
                    choices
                );
                using var folder = input.Open(parsed, ResultKind.Equilibrium, loaded);
                var found = await input.Run(
                    parsed,
                    streams,
                    (executor, observer) => study.Run(executor, folder, observer, cancellation),
                    cancellation
                );
                found.Write(folder);
                folder.Finish();
                input.Print(parsed, streams, found.ToJson(), EquilibriumReport.FindingsOf);
            }
        );
        return command;
    }

    private static Choice[] ChoicesOf(string[] strategyTexts, string[] ruleTexts)
    {
        var strategies = Alternatives.Strategies(strategyTexts);
        var rules = Alternatives.BiddingRules(ruleTexts.Length + strategies.Count == 0 ? FourMarkups : ruleTexts);
        var choices =
            strategies.Count == 0 ? rules.Select(rule => new Choice(rule.Label, Strategy: null, rule.Value))
            : rules.Count == 0
                ? strategies.Select(strategy => new Choice(strategy.Label, strategy.Value, Bidding: null))
            : strategies.SelectMany(
                _ => rules,
                (strategy, rule) => new Choice($"{strategy.Label}+{rule.Label}", strategy.Value, rule.Value)
            );
        return choices.ToArray() is [_, _, ..] all
            ? all
            : throw new InputException("--bidding and --strategy: give two or more choices");
    }
}
