using System.CommandLine;
using System.Text.Json.Nodes;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Documents;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Files.Tables;
using MicrogridMarket.Files.TimeSeries;
using MicrogridMarket.Scenarios;
using static MicrogridMarket.Cli.Terminal.TextTable;

namespace MicrogridMarket.Cli.Commands;

/// <summary>Each key of a series from a file is an option here, so what works here works in a scenario.</summary>
internal static class SeriesCommand
{
    public static Command Create(Streams streams)
    {
        var path = new Argument<string[]>("FILE")
        {
            Description = "A text file, an Excel workbook or an EPW file. Several files, or a pattern, are one series.",
            Arity = ArgumentArity.OneOrMore,
        };
        var json = ScenarioOptions.JsonOption();
        var options = KeyInfo
            .Of(typeof(FileSeries))
            .Where(key => key.Name != "file")
            .OrderBy(key => key.Name != "column")
            .Select(key => (Key: key, Option: OptionFor(key)))
            .ToList();
        var command = new Command("series", "Shows how a column of a file is read.") { path };
        options.ForEach(each => command.Add(each.Option));
        command.Add(json);
        command.SetAction(parsed =>
        {
            var origin = new Origin("series", 0);
            var entries = options
                .Where(each => parsed.GetResult(each.Option) is { Implicit: false })
                .Select(each => new Entry(each.Key.Name, origin, NodeFor(each.Key, parsed, each.Option, origin)))
                .Append(
                    new Entry("file", origin, new Scalar(origin, parsed.GetRequiredValue(path)[0], isQuoted: true))
                );
            var spec = ScenarioReader.BindOption<FileSeries>(new Mapping(origin, [.. entries]), "", Catalog.Default);
            spec = spec with { MoreFiles = parsed.GetRequiredValue(path)[1..] };
            var (timed, untimed) = new SeriesFiles("").Read(spec, spec.Column, timeline: null, streams.Warn);
            double[] values = [.. (timed?.All() ?? untimed).Select(value => value * spec.Scale)];
            if (!double.IsFinite(values.Sum()))
            {
                throw new InputException($"{spec.File}: its values are too large to add up");
            }

            if (parsed.GetValue(json))
            {
                streams.Print(
                    new JsonObject
                    {
                        ["start"] = timed?.Start.Show(),
                        ["step_minutes"] = timed?.Times.Step.TotalMinutes,
                        // One node for all values takes far less memory than a node for each.
                        ["values"] = JsonValue.Create(Array.ConvertAll(values, JsonOutput.Tidy)),
                    }
                );
            }
            else
            {
                Print(streams, timed, values);
            }
        });
        return command;
    }

    private static Option OptionFor(KeyInfo key)
    {
        var name = "--" + key.Name.Replace('_', '-');
        Option option =
            key.Type == typeof(bool) ? new Option<bool>(name)
            : key.Type.IsGenericType ? new Option<string[]>(name)
            : new Option<string>(name);
        option.Required = key.IsRequired;
        option.Description =
            key.Name == "where"
                ? "Keeps only the rows with COLUMN=VALUE. It may be repeated."
                : key.Declaration.Meaning.Replace("`", "", StringComparison.Ordinal);
        option.HelpName = key.Type.IsEnum ? string.Join('|', Enum.GetNames(key.Type).Select(KeyInfo.SnakeCase)) : null;
        return option;
    }

    private static Node NodeFor(KeyInfo key, ParseResult parsed, Option option, Origin origin)
    {
        Scalar Text(string text) => new(origin, text, isQuoted: key.Type == typeof(string) || key.Type.IsGenericType);
        return option switch
        {
            Option<bool> flag => Text(parsed.GetValue(flag).ToString()),
            Option<string[]> list when key.Name == "where" => new Mapping(
                origin,
                [
                    .. parsed
                        .GetRequiredValue(list)
                        .Select(ScenarioOptions.Condition)
                        .Select(each => new Entry(each.Column, origin, Text(each.Value))),
                ]
            ),
            Option<string[]> list => new Sequence(origin, [.. parsed.GetRequiredValue(list).Select(Text)]),
            _ => Text(parsed.GetRequiredValue((Option<string>)option)),
        };
    }

    private static void Print(Streams streams, TimedColumn? timed, double[] values)
    {
        if (timed is null)
        {
            streams.Say($"Values   {Number(values.Length, 0)}, with no times");
        }
        else
        {
            streams.Say(
                $"Values   {Number(values.Length, 0)}, in steps of {timed.Times.Step.TotalMinutes} minutes, ",
                $"with a decimal {(timed.Mark == DecimalMark.Point ? "point" : "comma")}"
            );
            streams.Say(
                $"Start    {timed.Start.Show()} ({timed.Times.Zone.Id}), ",
                $"on line {timed.Locate(timed.Start).Split(':')[^1]}"
            );
        }

        streams.Say($"First    {string.Join(", ", values.Take(6).Select(value => value.Show()))}");
        streams.Say(
            $"Range    {values.Min().Show()} to {values.Max().Show()}, ",
            $"mean {values.Average():G6}, sum {values.Sum().Show()}"
        );
        streams.Out.WriteLine();
        TextPlot.Print(streams, values);
    }
}
