using System.CommandLine;
using System.Text.Json.Nodes;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files.Reports;

namespace MicrogridMarket.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Streams streams)
    {
        var folder = new Argument<string>("DIR") { Description = "A folder of finished results." };
        var json = ScenarioOptions.JsonOption();
        var command = new Command("report", "Writes a results folder's report.html again.") { folder, json };
        command.SetAction(parsed =>
        {
            var path = Report.Rewrite(parsed.GetRequiredValue(folder));
            streams.Show(
                parsed.GetValue(json),
                () => new JsonObject { ["report"] = path },
                () => streams.Say($"{path}")
            );
        });
        return command;
    }
}
