using System.CommandLine;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Studies.Papers;
using static MicrogridMarket.Cli.Terminal.TextTable;

namespace MicrogridMarket.Cli.Commands;

internal static class ReproduceCommand
{
    // A list of up to this many values is shown whole.
    private const int ShortList = 3;

    // A figure below this is shown with more decimals.
    private const double SmallFigure = 20;

    private static readonly OrderedDictionary<string, Func<Reproduction, Paper>> Papers = new()
    {
        ["rezaei2018"] = found => new Rezaei2018(found, () =>
            GrainExecutor.Connect(clusterFile: null, Catalog.Default, mayBeTraced: false, CancellationToken.None)
        ),
        ["zhou2022"] = found => new Zhou2022(found),
        ["kumar2023"] = found => new Kumar2023(found),
        ["ma2015"] = found => new Ma2015(found),
        ["basu2024"] = found => new Basu2024(found),
    };

    public static Command Create(Streams streams)
    {
        var name = new Argument<string>("NAME") { Description = "The paper." }.AcceptOnlyFromAmong([.. Papers.Keys]);
        var json = ScenarioOptions.JsonOption();
        var command = new Command(
            "reproduce",
            "Computes a paper's results from the scenarios that come "
                + "with the tool, and sets them beside the printed ones."
        )
        {
            name,
            json,
        };
        var output = new OutputOptions(command, "A folder for the figures, the curves and a report.");
        command.SetAction(parsed =>
        {
            var paper = parsed.GetRequiredValue(name);
            using var folder = output.Open(parsed, ResultKind.Reproduce, []);
            var found = new Reproduction(paper, Path.Combine(AppContext.BaseDirectory, "papers", paper));
            Papers[paper](found).Reproduce().GetAwaiter().GetResult();
            if (folder is not null)
            {
                found.Write(folder);
                folder.Finish();
            }

            streams.Show(parsed.GetValue(json), found.ToJson, () => Print(streams, found));
            return found.Holds ? Tool.Done : Tool.Failed;
        });
        return command;
    }

    private static void Print(Streams streams, Reproduction found)
    {
        streams.Say($"{found.Citation}");
        streams.Say($"Stand-in inputs (*): {found.StandIns}");
        streams.Out.WriteLine();

        // A long list shows its ends, and any value that fails.
        var notes = found.Figures.Select(figure => figure.Note).Where(note => note.Length > 0).Distinct().ToList();
        var table = new TextTable(1, "Figure", "Paper", "Ours", "Recomputed", "Check", "Note");
        foreach (var group in found.Figures.GroupBy(figure => figure.Name).Select(group => group.ToList()))
        {
            foreach (
                var figure in group.Where(figure =>
                    group.Count <= ShortList
                    || figure.Index == 0
                    || figure.Index == group.Count - 1
                    || figure.Holds == false
                )
            )
            {
                var decimals = Math.Abs(figure.Ours) < SmallFigure ? 5 : 2;
                table.Add(
                    figure.Name
                        + (group.Count > 1 ? $" ({figure.Index + 1} of {group.Count})" : "")
                        + (figure.IsStandIn ? " *" : ""),
                    Number(figure.Paper, decimals),
                    Number(figure.Ours, decimals),
                    Number(figure.Recomputed, decimals),
                    figure.Holds switch
                    {
                        true => "ok",
                        false => "FAILS",
                        _ => "-",
                    },
                    figure.Note.Length > 0 ? Number(notes.IndexOf(figure.Note) + 1, 0) : ""
                );
            }
        }

        table.Print(streams);
        streams.Out.WriteLine();
        foreach (var (index, note) in notes.Index())
        {
            streams.Say($"{index + 1}. {note}");
        }
        streams.Out.WriteLine();
        found.Relations.ForEach(relation =>
            streams.Say($"{(relation.Holds ? "ok   " : "FAILS")}  {relation.Name}: {relation.Note}")
        );
        var checks = found
            .Figures.Select(figure => figure.Holds)
            .OfType<bool>()
            .Concat(found.Relations.Select(relation => relation.Holds))
            .ToList();
        streams.Say(
            $"{checks.Count(holds => holds)} of {checks.Count} checks hold. ",
            $"--out DIR and --json give every value and curve."
        );
    }
}
