using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using MicrogridMarket.Cli;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files.Tables;

namespace MicrogridMarket.Tests.Support;

/// <summary>What a command printed, and its exit code.</summary>
internal sealed record Command(int Code, string Out, string Error)
{
    public JsonNode Json
    {
        get
        {
            Assert.True(Code == 0, Error);
            return JsonNode.Parse(Out);
        }
    }

    /// <summary>
    /// Runs the tool in this process. Use <see cref="Spawn"/> for <c>run</c>, whose silo ends with its process.
    /// </summary>
    public static async Task<Command> Run(params string[] args)
    {
        using StringWriter output = new(),
            error = new();
        var code = await Tool.Run(args, new Streams(output, error));
        return new Command(code, output.ToString(), error.ToString());
    }

    public static async Task<Command> Spawn(
        string[] args,
        string program = "mgmarket",
        params (string Name, string Value)[] environment
    )
    {
        using var process = Start(args, program, null, environment);
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return new Command(process.ExitCode, await output, await error);
    }

    public static Process Start(
        string[] args,
        string program = "mgmarket",
        string folder = null,
        params (string Name, string Value)[] environment
    )
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [Path.Combine(AppContext.BaseDirectory, program + ".dll"), .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? Paths.Root,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start);
    }

    public void AssertRefused(params string[] mentions)
    {
        Assert.True(Code == 2, $"Exit code {Code}: {Error}");
        Assert.DoesNotContain("   at ", Error);
        Assert.All(mentions, mention => Assert.Contains(mention, Error));
    }
}

internal static class Csv
{
    public static List<Dictionary<string, string>> Read(string folder, string name)
    {
        var table = new TableFile(Path.Combine(folder, name), _ => { }).TableWith(
            File.ReadLines(Path.Combine(folder, name)).First().Split(',')[0]
        );
        return
        [
            .. table.Rows.Select(row =>
                table.Header.Cells.Index().ToDictionary(column => column.Item, column => row[column.Index])
            ),
        ];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    public static double[] Numbers(this JsonNode list) => [.. list.AsArray().Select(item => (double)item)];

    public static void AssertSameBytes(string folder, string other, string pattern = "*")
    {
        string[] Names(string path) => [.. Directory.GetFiles(path, pattern).Select(Path.GetFileName).Order()];
        Assert.Contains("runs.csv", Names(folder));
        Assert.Equal(Names(folder), Names(other));
        Assert.All(Names(folder), name =>
            Assert.True(
                File.ReadAllBytes(Path.Combine(folder, name))
                    .SequenceEqual(File.ReadAllBytes(Path.Combine(other, name))),
                name
            )
        );
    }
}
