using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using MicrogridMarket.Checking;
using MicrogridMarket.Cli.Commands;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cli;

/// <summary>The commands, and the exit code for each way of ending.</summary>
internal static class Tool
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    // After Ctrl+C or SIGTERM, a silo has this long to drain, and any other command this long to stop.
    private static readonly TimeSpan TimeToDrain = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(5);

    public static async Task<int> Run(string[] args, Streams streams, CancellationToken cancellation = default)
    {
        var root = new RootCommand(
            "Monte Carlo studies of microgrids that compete in day-ahead and real-time markets for energy and reserve."
        )
        {
            NewCommand.Create(streams),
            RunCommand.Create(streams),
            CompareCommand.Create(streams),
            ShareCommand.Create(streams),
            EquilibriumCommand.Create(streams),
            ScheduleCommand.Create(streams),
            ParetoCommand.Create(streams),
            SweepCommand.Create(streams),
            ReproduceCommand.Create(streams),
            OptimumCommand.Create(streams),
            ClearCommand.Create(streams),
            FlowCommand.Create(streams),
            ReportCommand.Create(streams),
            ValidateCommand.Create(streams),
            SeriesCommand.Create(streams),
            SiloCommand.Create(streams),
            ClusterCommand.Create(streams),
            PipeCommand.Create(streams),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample((HelpAction)help.Action!);
        var parsed = root.Parse(
            args.Length > 0 ? args : ["--help"],
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            streams.Fail(string.Join('\n', parsed.Errors.Select(Describe)) + $" See mgmarket {command}--help.");
            return BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration
                {
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = parsed.CommandResult.Command.Name == "silo" ? TimeToDrain : TimeToStop,
                    Output = streams.Out,
                    Error = streams.Error,
                },
                cancellation
            );
        }
        catch (Exception error)
        {
            streams.Fail(MessageOf(error));
            return ExitCodeOf(error);
        }
    }

    public static int ExitCodeOf(Exception error) => error is InputException ? BadInput : Failed;

    public static string MessageOf(Exception error) =>
        error switch
        {
            UnfinishedException { InnerException: var cause } =>
                $"{(cause is OperationCanceledException ? "Stopped." : cause!.Message)}\n{error.Message}",
            OperationCanceledException => "Stopped. No results were written.",
            ViolationException =>
                $"{error.Message}\nThis is a fault in mgmarket, not in your scenario. Please report it.",
            _ when error is not InputException && Environment.GetEnvironmentVariable("MGMARKET_DEBUG") is not null =>
                error.ToString(),
            _ => error.Message,
        };

    /// <summary>The parser lists an option's values a line each, and does not name the option.</summary>
    private static string Describe(ParseError error) =>
        error.Message.ReplaceLineEndings("\n").Split("\n\t") is [var head, .. [_, ..] values]
            ? $"{(error.SymbolResult is OptionResult result ? $"{result.Option.Name}: " : "")}{head} "
                + $"{string.Join(", ", values)}."
            : error.Message;
}
