using System.CommandLine;
using System.Globalization;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Cli.Commands;

/// <summary>What every command that reads a scenario takes.</summary>
internal sealed class ScenarioOptions
{
    private readonly Argument<string> path = new("SCENARIO")
    {
        Description = "A YAML or JSON file, or a folder with a scenario.yaml.",
    };
    private readonly Option<string[]> set = new("--set")
    {
        Description =
            "Changes a key, such as market.price_cap=3000 or "
            + "microgrids.campus.assets.store.capacity=0.4. It may be repeated.",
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

    public static Option<bool> JsonOption() =>
        new("--json") { Description = "Prints one JSON document and nothing else." };

    /// <summary>An option for a whole number within limits.</summary>
    public static Option<long?> Whole(string name, string description, long min, long max) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (
                    !long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value)
                    || value < min
                    || value > max
                )
                {
                    result.AddError(
                        FormattableString.Invariant($"{name} '{text}': must be a whole number from {min} to {max}.")
                    );
                }

                return value;
            },
        };

    /// <summary>The override that an option stands for, if it was given.</summary>
    public static IEnumerable<string> Override(string key, long? value) =>
        value is null ? [] : [FormattableString.Invariant($"{key}={value}")];

    public static Option<string> MicrogridOption() =>
        new("--microgrid") { Description = "Which microgrid, if there are several.", HelpName = "NAME" };

    /// <summary>An option whose values are those of an enum, in snake case.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var names = Enum.GetValues<T>().ToDictionary(value => KeyInfo.SnakeCase(value.ToString()));
        return new Option<T?>(name)
        {
            Description = description,
            HelpName = string.Join('|', names.Keys),
            CustomParser = result =>
            {
                if (!names.TryGetValue(result.Tokens[0].Value, out var value))
                {
                    result.AddError($"{name} '{result.Tokens[0].Value}': must be {string.Join(" or ", names.Keys)}.");
                }

                return value;
            },
        };
    }

    public static (string Column, string Value) Condition(string text) =>
        text.Split('=', 2) is [var column, var value]
            ? (column, value)
            : throw new InputException($"--where {UserText.Quoted(text)}: write it as COLUMN=VALUE");

    /// <summary>Refuses options that would have no effect.</summary>
    public static void RefuseUnless(ParseResult parsed, bool applies, string condition, params Option[] options)
    {
        if (!applies && Array.Find(options, option => IsGiven(parsed, option)) is { } idle)
        {
            throw new InputException($"{idle.Name} applies only with {condition}");
        }
    }

    public static void RequireFor(ParseResult parsed, Option main, params Option[] options) =>
        RefuseUnless(parsed, IsGiven(parsed, main), main.Name, options);

    /// <summary>Refuses options from more than one of some groups.</summary>
    public static void RefuseTogether(ParseResult parsed, params Option[][] groups)
    {
        if (
            groups.Select(group => Array.Find(group, option => IsGiven(parsed, option))).OfType<Option>().ToList()
            is [var first, var second, ..]
        )
        {
            throw new InputException($"{first.Name} cannot be given together with {second.Name}");
        }
    }

    public static bool IsGiven(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(path);

    public string[] Overrides(ParseResult parsed) => parsed.GetValue(set) ?? [];

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    public LoadedScenario Load(ParseResult parsed, params IEnumerable<string> overrides) =>
        ScenarioReader.Load(Path(parsed), [.. Overrides(parsed), .. overrides]);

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
