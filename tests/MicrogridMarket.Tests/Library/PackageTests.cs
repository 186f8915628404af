namespace MicrogridMarket.Tests.Library;

[Trait(Suite.Name, Suite.Slow)]
public class PackageTests
{
    [SkippableFact]
    public async Task The_packed_tool_and_libraries_run_a_study_with_no_clone()
    {
        Skip.IfNot(Path.Exists(Paths.InRepository(".git")), "The packages are made from a git clone.");
        Server.Find("git");
        using var scratch = new Scratch();
        using var script = Server.Start(
            "bash",
            scratch.Folder,
            [Paths.InRepository("tests/packages.sh"), scratch.Folder]
        );
        var ended = await script.Ended(TimeSpan.FromMinutes(20));
        Assert.True(ended.Code == 0, ended.Out + ended.Error);
    }
}
