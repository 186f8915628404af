using System.CommandLine;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files.Reports;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cli.Commands;

internal static class ShareCommand
{
    private const int MaxOrders = 10_000;

    public static Command Create(Streams streams)
    {
        var orders = ScenarioOptions.Whole(
            "--orders",
            "Samples the Shapley values from this many orders of the microgrids, each with its reverse. "
                + "By default they are exact up to 10 microgrids, and sampled from 32 orders beyond that.",
            2,
            MaxOrders
        );
        var command = new Command("share", "Finds the gain from trading together, and splits it among the microgrids.")
        {
            orders,
        };
        var input = new GameArguments(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var loaded = input.Load(parsed);
                var sharing = new GainSharing(loaded, (int?)parsed.GetValue(orders));
                using var folder = input.Open(parsed, ResultKind.Share, loaded);
                var shared = await input.Run(
                    parsed,
                    streams,
                    (executor, observer) => sharing.Run(executor, folder, observer, cancellation),
                    cancellation
                );
                shared.Write(folder);
                folder.Finish();
                input.Print(parsed, streams, shared.ToJson(), ShareReport.FindingsOf);
            }
        );
        return command;
    }
}
