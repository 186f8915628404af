using System.CommandLine;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cli.Commands;

/// <summary>The folder that a command writes to.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string> folder;
    private readonly Option<bool> force = new("--force") { Description = "Replaces finished results in the folder." };
    private readonly Option<string> format = new Option<string>("--format")
    {
        Description = "How the tables are stored. The default is csv.",
    }.AcceptOnlyFromAmong("csv", "parquet");

    public OutputOptions(Command command, string description, bool isRequired = false)
    {
        folder = new("--out")
        {
            Description = description,
            HelpName = "DIR",
            Required = isRequired,
        };
        command.Add(folder);
        command.Add(force);
        command.Add(format);
    }

    public string? Path(ParseResult parsed) => parsed.GetValue(folder);

    public bool Force(ParseResult parsed) => parsed.GetValue(force);

    public bool? AsParquet(ParseResult parsed) => parsed.GetValue(format) is { } name ? name == "parquet" : null;

    /// <summary>Null if none was asked for.</summary>
    public ResultsFolder? Open(ParseResult parsed, ResultKind kind, IEnumerable<string> inputs, bool resume = false) =>
        Path(parsed) is { } path
            ? new RunSettings
            {
                Force = Force(parsed),
                Resume = resume,
                Parquet = AsParquet(parsed),
            }.Open(path, kind, inputs)
            : null;
}
