using System.CommandLine;
using MicrogridMarket.Checking;
using MicrogridMarket.Cli.Commands;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Cli;

/// <summary>The commands, and the exit code for each way of ending.</summary>
internal static class Tool
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    public static async Task<int> Run(string[] args, Streams streams)
    {
        var root = new RootCommand("Monte Carlo studies of microgrids that compete in day-ahead and real-time markets for energy and reserve.")
        {
            RunCommand.Create(streams),
            CompareCommand.Create(streams),
            ScheduleCommand.Create(streams),
            OptimumCommand.Create(streams),
            ClearCommand.Create(streams),
            ValidateCommand.Create(streams),
            SeriesCommand.Create(streams),
        };
        var parsed = root.Parse(args.Length > 0 ? args : ["--help"], new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            streams.Fail(string.Join('\n', parsed.Errors.Select(error => error.Message)) + $" See mgmarket {command}--help.");
            return BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, Output = streams.Out, Error = streams.Error });
        }
        catch (Exception error)
        {
            streams.Fail(error switch
            {
                OperationCanceledException => "Stopped. No results were written.",
                ViolationException => $"{error.Message}\nThis is a fault in mgmarket, not in your scenario. Please report it.",
                _ when error is not InputException && Environment.GetEnvironmentVariable("MGMARKET_DEBUG") is not null => error.ToString(),
                _ => error.Message,
            });
            return error is InputException ? BadInput : Failed;
        }
    }
}
