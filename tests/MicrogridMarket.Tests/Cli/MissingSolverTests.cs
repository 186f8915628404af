using MicrogridMarket.Solving;

namespace MicrogridMarket.Tests.Cli;

public class MissingSolverTests
{
    [Theory]
    [InlineData(null, "This machine has none")]
    [InlineData("14.29", "This machine has 14.29")]
    public void A_missing_or_old_Visual_Cpp_runtime_is_named_with_the_version_needed(string? installed, string mention)
    {
        var problem = SolverLibrary.ProblemWithRuntime(installed is null ? null : new Version(installed));

        Assert.Contains("14.44 or later", problem);
        Assert.Contains(mention, problem);
        Assert.Null(SolverLibrary.ProblemWithRuntime(new Version(14, 44)));
    }

    [Fact]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task A_tool_without_its_solver_says_so_plainly()
    {
        // The solver lies in a folder below these files.
        using var copy = new Scratch();
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory))
        {
            File.Copy(file, copy[Path.GetFileName(file)]);
        }

        var study = await Command.Spawn(["run", "scenarios/starter", "--out", copy["out"]], program: copy["mgmarket"]);

        Assert.Equal(1, study.Code);
        Assert.StartsWith("error: The solver HiGHS 1.12 is missing", study.Error);
    }
}
