namespace MicrogridMarket.Tests.Support;

/// <summary>A study for a cluster to suffer through, with the files that it gives inside one process.</summary>
internal sealed class KnownStudy
{
    private readonly Lazy<Task<Command>> undisturbed;
    private readonly string expected;
    private readonly int days;

    private KnownStudy(int days)
    {
        this.days = days;
        expected = Path.Combine(AppContext.BaseDirectory, $"undisturbed-{days}");
        undisturbed = new(() => Command.Spawn([.. Arguments, "--out", expected, "--force"]));
    }

    /// <summary>Long enough for a fault to fall inside planning, and for the runs to outlast a restart.</summary>
    public static KnownStudy Long { get; } = new(days: 14);

    /// <summary>For a fault that strikes at the first batch.</summary>
    public static KnownStudy Short { get; } = new(days: 5);

    private string[] Arguments =>
        [
            "run",
            "scenarios/energy-hub",
            "--set",
            $"time.days={days}",
            "--set",
            "microgrids.estate.count=3",
            "--runs",
            "1500",
            "--detail",
            "2",
        ];

    public Server Start(RealCluster cluster, params string[] more) =>
        cluster.Client([.. Arguments, "--out", cluster.Scratch["out"], .. more]);

    public bool IsPlanned(Server client) =>
        client.Error.Contains($"Planning days {days}/{days}", StringComparison.Ordinal);

    public async Task AssertUndisturbed(RealCluster cluster, Server client)
    {
        var ended = await client.Ended();
        Assert.True(ended.Code == 0, cluster.Errors);
        Assert.Equal(0, (await undisturbed.Value).Code);
        Csv.AssertSameBytes(expected, cluster.Scratch["out"]);
    }
}
