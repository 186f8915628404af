using System.Text.RegularExpressions;
using MicrogridMarket.Cli.Terminal;

namespace MicrogridMarket.Tests.Docs;

/// <summary>
/// Runs the manual's commands as a reader would: a page at a time, in order, in a folder of their own.
/// </summary>
[Trait(Suite.Name, Suite.Slow)]
public partial class DocCommandTests
{
    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(Paths.InRepository("docs"), "*.md")
                .Select(path => $"docs/{Path.GetFileName(path)}")
                .Append("README.md")
                .Where(page => CommandsOf(page).Count > 0)
                .Order(),
        ];

    [SkippableTheory]
    [MemberData(nameof(Pages))]
    public Task The_commands_of_a_page_work(string page) => Follow(CommandsOf(page));

    [SkippableFact]
    public async Task Every_command_has_an_example_in_its_help_and_it_works()
    {
        var names = ListedCommand()
            .Matches((await Command.Run("--help")).Out.Split("Commands:")[1].Split("Example:")[0])
            .Select(match => match.Groups[1].Value)
            .ToList();
        Assert.Equal(names.Order(), HelpWithExample.Examples.Keys.Order());
        foreach (var name in names)
        {
            Assert.Contains($"Example:\n  mgmarket {name}", (await Command.Run(name, "--help")).Out);
        }

        await Follow([.. HelpWithExample.Examples.Values]);
    }

    [Theory]
    [MemberData(nameof(DocsTests.Shipped), MemberType = typeof(DocsTests))]
    public async Task Each_shipped_scenario_is_a_template_that_stands_alone(string name)
    {
        using var scratch = new Scratch();
        Assert.Equal(0, (await Command.Run("new", scratch["study"], "--template", name)).Code);
        Assert.Equal("", (await Command.Run("validate", scratch["study"])).Error);
        (await Command.Run("new", scratch["study"], "--template", name)).AssertRefused("there already");
    }

    /// <summary>A line with a placeholder in capitals shows a command's form, and is no example.</summary>
    private static List<string> CommandsOf(string page) =>
        [
            .. Example()
                .Matches(File.ReadAllText(Paths.InRepository(page)).Replace("\\\n", "", StringComparison.Ordinal))
                .Select(match => match.Groups[1].Value)
                .Where(line => !Placeholder().IsMatch(line)),
        ];

    private static async Task Follow(List<string> lines)
    {
        using var cluster = lines.Exists(line => line.Contains("cluster.json", StringComparison.Ordinal))
            ? await RealCluster.Start()
            : null;
        using var own = new Scratch();
        var folder = cluster is null ? own.Folder : Path.GetDirectoryName(cluster.File);
        foreach (
            var file in ((string[])["scenarios", "papers", "tests/MicrogridMarket.Tests/Fixtures"]).SelectMany(name =>
                Directory.GetFiles(Paths.InRepository(name), "*", SearchOption.AllDirectories)
            )
        )
        {
            var copy = Path.Combine(folder, Path.GetRelativePath(Paths.Root, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }

        foreach (var line in lines)
        {
            var server = new Server(
                Command.Start([.. Word().Matches(line).Select(word => word.Value.Trim('\''))], folder: folder)
            );
            if (line.StartsWith("silo", StringComparison.Ordinal))
            {
                await cluster.Keep(server).Until(() => server.Out.Contains("ready", StringComparison.Ordinal));
                continue;
            }

            using (server)
            {
                Assert.True((await server.Ended()).Code == 0, $"{line}: {server.Error}");
            }
        }
    }

    [GeneratedRegex(@"^    mgmarket (.*)$", RegexOptions.Multiline)]
    private static partial Regex Example();

    [GeneratedRegex(@"\b(SCENARIO|FILE|DIR|NAME|BIDS)\b")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"'[^']*'|\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^  ([a-z]+) ", RegexOptions.Multiline)]
    private static partial Regex ListedCommand();
}
