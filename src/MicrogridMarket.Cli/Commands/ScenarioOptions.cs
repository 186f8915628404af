using System.CommandLine;
using System.Globalization;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files.Scenarios;

namespace MicrogridMarket.Cli.Commands;

/// <summary>What every command that reads a scenario takes.</summary>
internal sealed class ScenarioOptions
{
    private readonly Argument<string> path = new("SCENARIO") { Description = "A YAML or JSON file, or a folder with a scenario.yaml." };
    private readonly Option<string[]> set = new("--set")
    {
        Description = "Changes a key, such as market.price_cap=3000 or microgrids.campus.assets.store.capacity=0.4. It may be repeated.",
        HelpName = "KEY=VALUE",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> json = JsonOption();

    public ScenarioOptions(Command command)
    {
        command.Add(path);
        command.Add(set);
        command.Add(json);
    }

    public static Option<bool> JsonOption() => new("--json") { Description = "Prints one JSON document and nothing else." };

    /// <summary>An option for a whole number within limits.</summary>
    public static Option<long?> Whole(string name, string description, long least, long most) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (!long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value) || value < least || value > most)
            {
                result.AddError(FormattableString.Invariant($"{name} '{text}': must be a whole number from {least} to {most}."));
            }

            return value;
        },
    };

    /// <summary>The override that an option stands for, if it was given.</summary>
    public static IEnumerable<string> Override(string key, long? value) => value is null ? [] : [FormattableString.Invariant($"{key}={value}")];

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    public LoadedScenario Load(ParseResult parsed, params IEnumerable<string> overrides) =>
        ScenarioReader.Load(parsed.GetRequiredValue(path), [.. parsed.GetValue(set) ?? [], .. overrides]);

    public LoadedScenario LoadAndWarn(ParseResult parsed, Streams streams, params IEnumerable<string> overrides)
    {
        var loaded = Load(parsed, overrides);
        foreach (var warning in loaded.Warnings)
        {
            streams.Warn(warning);
        }

        return loaded;
    }
}
