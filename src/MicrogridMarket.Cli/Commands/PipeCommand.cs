using System.CommandLine;
using MicrogridMarket.Cli.Pipe;
using MicrogridMarket.Cli.Terminal;

namespace MicrogridMarket.Cli.Commands;

internal static class PipeCommand
{
    public static Command Create(Streams streams)
    {
        var command = new Command("pipe", "Serves the Python package over standard input and output.")
        {
            Hidden = true,
        };
        command.SetAction(
            async (_, cancellation) =>
            {
                using var channel = new ArrowChannel(Console.OpenStandardInput(), streams.BinaryOut);
                await new PipeServer(channel).Serve(cancellation);
            }
        );
        return command;
    }
}
