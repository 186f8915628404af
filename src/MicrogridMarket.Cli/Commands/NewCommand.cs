using System.CommandLine;
using System.Text.Json.Nodes;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Cli.Commands;

internal static class NewCommand
{
    public static Command Create(Streams streams)
    {
        var templates = Path.Combine(AppContext.BaseDirectory, "scenarios");
        var folder = new Argument<string>("DIR")
        {
            Description = "The folder for the scenario. It is made if need be.",
        };
        var template = new Option<string>("--template")
        {
            Description = "Which of the shipped scenarios to start from. The default is starter.",
        };
        template.CompletionSources.Add(_ => Names(templates));
        var json = ScenarioOptions.JsonOption();
        var command = new Command("new", "Writes a commented scenario that runs as it is.") { folder, template, json };
        command.SetAction(parsed =>
        {
            var target = parsed.GetRequiredValue(folder);
            var name = parsed.GetValue(template) ?? "starter";
            var copies = Names(templates).Contains(name)
                ? Directory
                    .GetFiles(Path.Combine(templates, name))
                    .Order(StringComparer.Ordinal)
                    .Select(file => (From: file, To: Path.Combine(target, Path.GetFileName(file))))
                    .ToList()
                : throw new InputException(
                    $"--template {UserText.Quoted(name)}: there is no such template; "
                        + $"{UserText.Suggest(name, Names(templates))}"
                );
            if (copies.Find(copy => Path.Exists(copy.To)).To is { } taken)
            {
                throw new InputException($"{taken}: this is there already; choose another folder");
            }

            try
            {
                Directory.CreateDirectory(target);
                copies.ForEach(copy => File.WriteAllBytes(copy.To, File.ReadAllBytes(copy.From)));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                throw new InputException(
                    $"{UserText.Quoted(target)}: a scenario cannot be written here: {error.Message}"
                );
            }

            streams.Show(
                parsed.GetValue(json),
                () => new JsonObject { ["files"] = JsonOutput.List(copies.Select(copy => (JsonNode)copy.To)) },
                () =>
                {
                    copies.ForEach(copy => streams.Say($"Wrote {copy.To}"));
                    var argument = target.Contains(' ', StringComparison.Ordinal) ? $"\"{target}\"" : target;
                    streams.Say($"Run it with: mgmarket run {argument} --out results");
                }
            );
        });
        return command;
    }

    private static string[] Names(string templates) =>
        [.. Directory.GetDirectories(templates).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];
}
