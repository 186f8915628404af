using System.Text.Json.Nodes;

namespace MicrogridMarket.Tests.Cluster;

/// <summary>
/// Real Redis and separate processes. Whatever befalls them, the files are those of a study inside one process.
/// </summary>
[Trait(Suite.Name, Suite.Slow)]
public class FaultTests
{
    // Long enough for a fault to fall inside planning, and for the runs to outlast a restart.
    private static readonly KnownStudy LongStudy = new(days: 14);

    // For a fault that strikes at the first batch.
    private static readonly KnownStudy ShortStudy = new(days: 5);

    [SkippableFact]
    public async Task A_silo_is_killed_during_planning_another_is_added_and_one_is_killed_during_the_runs()
    {
        using var cluster = await RealCluster.Start();
        var silos = await Task.WhenAll(cluster.Silo(), cluster.Silo());
        var client = cluster.Client([.. LongStudy.Arguments, "--out", cluster.Scratch["out"]]);
        await cluster.UntilStatus(all => all.Count(silo => (int)silo["grains"] > 0) == 2);
        silos[0].Signal("KILL");
        Assert.DoesNotContain("Planning days 14/14", client.Error);

        // The study waits, so that the new silo joins in the middle of its runs.
        await client.Until(() => RunsDone(cluster) > 0);
        client.Signal("STOP");
        await cluster.Silo();
        client.Signal("CONT");
        await cluster.UntilStatus(all => all.Count(silo => (int)silo["grains"] > 0) == 2);
        silos[1].Signal("KILL");
        Assert.InRange(RunsDone(cluster), 1, 1499);
        await LongStudy.AssertUndisturbed(cluster, client);
    }

    [SkippableFact]
    public async Task A_silo_is_frozen_and_rejoins_when_it_wakes_and_another_drains()
    {
        using var cluster = await RealCluster.Start();
        var silos = await Task.WhenAll(cluster.Silo(), cluster.Silo());
        var client = cluster.Client([.. ShortStudy.Arguments, "--out", cluster.Scratch["out"]]);
        await client.Until(() => RunsDone(cluster) > 0);
        silos[0].Signal("STOP");
        await ShortStudy.AssertUndisturbed(cluster, client);

        silos[0].Signal("CONT");
        await cluster.UntilStatus(all => all.Count == 2);
        client = cluster.Client([.. ShortStudy.Arguments, "--out", cluster.Scratch["out"], "--force"]);
        await client.Until(() => RunsDone(cluster) > 0);
        silos[1].Signal("TERM");
        Assert.Equal(0, (await silos[1].Ended()).Code);
        await ShortStudy.AssertUndisturbed(cluster, client);
    }

    [SkippableFact]
    public async Task Redis_is_restarted_and_has_forgotten_everything()
    {
        using var cluster = await RealCluster.Start();
        await Task.WhenAll(cluster.Silo(), cluster.Silo());
        var client = cluster.Client([.. LongStudy.Arguments, "--out", cluster.Scratch["out"]]);
        await client.Until(() => RunsDone(cluster) > 0);
        await cluster.RestartRedis();
        Assert.InRange(RunsDone(cluster), 1, 1499);
        await LongStudy.AssertUndisturbed(cluster, client);
    }

    [SkippableFact]
    public async Task The_client_is_killed_its_study_is_freed_and_it_resumes_on_two_silos()
    {
        using var cluster = await RealCluster.Start();
        await Task.WhenAll(
            cluster.Silo(null, ("MGMARKET_LEASE_SECONDS", "4")),
            cluster.Silo(null, ("MGMARKET_LEASE_SECONDS", "4"))
        );
        var client = cluster.Client([.. ShortStudy.Arguments, "--out", cluster.Scratch["out"]]);
        await client.Until(() => RunsDone(cluster) > 0);
        client.Signal("KILL");
        await cluster.UntilStatus(all => all.Count == 2 && all.TrueForAll(silo => (int)silo["grains"] == 0));
        Assert.False(File.Exists(cluster.Scratch["out/summary.json"]) || File.Exists(cluster.Scratch["out/runs.csv"]));

        // Someone else's sweep shares the silos meanwhile.
        string[] sweep =
        [
            "sweep",
            "scenarios/energy-hub",
            "--of",
            "schedule",
            "--microgrid",
            "estate",
            "--scale",
            "gas.price=0.5:2:0.25",
            "--json",
        ];
        client = cluster.Client([.. ShortStudy.Arguments, "--out", cluster.Scratch["out"], "--resume"]);
        Assert.Equal(
            (await Command.Run(sweep)).Json.ToJsonString(),
            (await cluster.Client(sweep).Ended()).Json.ToJsonString()
        );
        await ShortStudy.AssertUndisturbed(cluster, client);
    }

    private static int RunsDone(RealCluster cluster)
    {
        try
        {
            return (int)JsonNode.Parse(File.ReadAllText(cluster.Scratch["out/progress.partial"]))["runs"];
        }
        catch (IOException)
        {
            return 0;
        }
    }

    private sealed class KnownStudy(int days)
    {
        private Task<Command> undisturbed;

        public string[] Arguments { get; } =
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

        public async Task AssertUndisturbed(RealCluster cluster, Server client)
        {
            var ended = await client.Ended();
            Assert.True(ended.Code == 0, ended.Error);
            var expected = Path.Combine(AppContext.BaseDirectory, $"undisturbed-{days}");
            Assert.Equal(0, (await (undisturbed ??= Command.Spawn([.. Arguments, "--out", expected, "--force"]))).Code);
            Csv.AssertSameBytes(expected, cluster.Scratch["out"], "*.csv");
        }
    }
}
