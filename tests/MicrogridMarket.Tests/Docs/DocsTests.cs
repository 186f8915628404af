using System.Text.RegularExpressions;

namespace MicrogridMarket.Tests.Docs;

public partial class DocsTests
{
    public static TheoryData<string> Shipped =>
        [.. Directory.GetDirectories(Paths.InRepository("scenarios")).Select(Path.GetFileName).Order()];

    [Fact]
    public void The_reference_page_matches_the_declared_keys() =>
        AssertCurrent("docs/scenario-keys.md", new KeyReference().Write());

    [Fact]
    public void So_does_the_schema()
    {
        using var stream = new MemoryStream();
        MicrogridMarket.Files.JsonOutput.Write(stream, new ScenarioSchema().Write());
        AssertCurrent("docs/scenario.schema.json", System.Text.Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Theory]
    [MemberData(nameof(Shipped))]
    public async Task A_shipped_scenario_runs_and_plans_to_shed_no_load(string name)
    {
        var scenario = Given.File(Paths.InRepository($"scenarios/{name}"));
        var plans = await scenario.Planned();
        var result = await scenario.Run(plans, new MicrogridMarket.Simulation.Batch(0, 20, 0));
        Assert.All(plans.Plans, plan => Assert.Equal(0, plan.Unserved.Sum(), 1e-6));
        Assert.All(result.System, run => Assert.True(run.Cost > 0));
    }

    [Fact]
    public void The_scenario_in_the_manual_is_valid()
    {
        var text = YamlBlock().Match(File.ReadAllText(Paths.InRepository("docs/scenarios.md"))).Groups[1].Value;
        Assert.Equal(["campus", "farm-1", "farm-2"], Given.Yaml(text).Microgrids.Select(microgrid => microgrid.Name));
    }

    private static void AssertCurrent(string path, string text)
    {
        if (Environment.GetEnvironmentVariable("MGMARKET_UPDATE_DOCS") is not null)
        {
            File.WriteAllText(Paths.InRepository(path), text);
        }

        Assert.True(
            text == File.ReadAllText(Paths.InRepository(path)),
            $"{path} is stale. Run this test with MGMARKET_UPDATE_DOCS=1."
        );
    }

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex YamlBlock();
}
