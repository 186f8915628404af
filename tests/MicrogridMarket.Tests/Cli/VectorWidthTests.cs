namespace MicrogridMarket.Tests.Cli;

public sealed class VectorWidthTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("scenarios/harbour-town", "independent")]
    [InlineData("scenarios/storm", "antithetic")]
    [InlineData("tests/MicrogridMarket.Tests/Fixtures/fleet-100.json", "independent")]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task The_bytes_are_the_same_without_vector_instructions_and_on_three_cores(
        string scenario,
        string sampling
    )
    {
        string[] RunInto(string folder) =>
            [
                "run",
                Paths.InRepository(scenario),
                .. (string[])["--runs", "14", "--detail", "7", "--set", $"monte_carlo.sampling={sampling}"],
                .. (string[])["--set", "version=2", "--out", scratch[folder]],
            ];

        // Without those instructions a pack has two lanes.
        await Command.Spawn(RunInto("vectors"));
        await Command.Spawn(
            RunInto("plain"),
            "mgmarket",
            ("DOTNET_EnableHWIntrinsic", "0"),
            ("DOTNET_PROCESSOR_COUNT", "3")
        );
        Assert.True(File.Exists(Path.Combine(scratch["plain"], "dispatch.csv")));
        Csv.AssertSameBytes(scratch["vectors"], scratch["plain"]);
    }
}
