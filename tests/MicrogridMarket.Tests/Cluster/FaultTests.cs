namespace MicrogridMarket.Tests.Cluster;

/// <summary>
/// Real Redis and separate processes. Whatever befalls them, the files are those of a study inside one process.
/// </summary>
[Trait(Suite.Name, Suite.Slow)]
public class FaultTests
{
    [SkippableFact]
    public async Task A_silo_is_killed_during_planning_another_is_added_and_one_is_killed_during_the_runs()
    {
        using var cluster = await RealCluster.Start();
        var silos = await Task.WhenAll(cluster.Silo(), cluster.Silo());
        var client = KnownStudy.Long.Start(cluster);
        await cluster.UntilStatus(all => all.Count(silo => (int)silo["grains"] > 0) == 2);
        silos[0].Signal("KILL");
        Assert.False(KnownStudy.Long.IsPlanned(client));

        // The study waits, so that the new silo joins in the middle of its runs.
        await client.Until(() => cluster.RunsDone() > 0);
        client.Signal("STOP");
        await cluster.Silo();
        client.Signal("CONT");
        await cluster.UntilStatus(all => all.Count(silo => (int)silo["grains"] > 0) == 2);
        silos[1].Signal("KILL");
        Assert.InRange(cluster.RunsDone(), 1, 1499);
        await KnownStudy.Long.AssertUndisturbed(cluster, client);
    }

    [SkippableFact]
    public async Task A_silo_is_frozen_and_rejoins_when_it_wakes_and_another_drains()
    {
        using var cluster = await RealCluster.Start();
        var silos = await Task.WhenAll(cluster.Silo(), cluster.Silo());
        var client = KnownStudy.Short.Start(cluster);
        await client.Until(() => cluster.RunsDone() > 0);
        silos[0].Signal("STOP");
        await KnownStudy.Short.AssertUndisturbed(cluster, client);

        silos[0].Signal("CONT");
        await cluster.UntilStatus(all => all.Count == 2);
        client = KnownStudy.Short.Start(cluster, "--force");
        await client.Until(() => cluster.RunsDone() > 0);
        silos[1].Signal("TERM");
        Assert.Equal(0, (await silos[1].Ended()).Code);
        await KnownStudy.Short.AssertUndisturbed(cluster, client);
    }

    [SkippableFact]
    public async Task Redis_is_restarted_and_has_forgotten_everything()
    {
        using var cluster = await RealCluster.Start();
        await Task.WhenAll(cluster.Silo(), cluster.Silo());
        var client = KnownStudy.Long.Start(cluster);
        await client.Until(() => cluster.RunsDone() > 0);
        await cluster.RestartRedis();
        Assert.InRange(cluster.RunsDone(), 1, 1499);
        await KnownStudy.Long.AssertUndisturbed(cluster, client);
    }

    [SkippableFact]
    public async Task The_client_is_killed_its_study_is_freed_and_it_resumes_on_two_silos()
    {
        using var cluster = await RealCluster.Start();
        await Task.WhenAll(
            cluster.Silo(null, ("MGMARKET_LEASE_SECONDS", "4")),
            cluster.Silo(null, ("MGMARKET_LEASE_SECONDS", "4"))
        );
        var client = KnownStudy.Short.Start(cluster);
        await client.Until(() => cluster.RunsDone() > 0);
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
        client = KnownStudy.Short.Start(cluster, "--resume");
        Assert.Equal(
            (await Command.Run(sweep)).Json.ToJsonString(),
            (await cluster.Client(sweep).Ended()).Json.ToJsonString()
        );
        await KnownStudy.Short.AssertUndisturbed(cluster, client);
    }

    [SkippableFact]
    public async Task Connections_are_reset_during_planning_while_a_silo_is_paused()
    {
        using var cluster = await RealCluster.Start();
        var silos = await Task.WhenAll(cluster.Silo(), cluster.Silo());
        var client = KnownStudy.Long.Start(cluster);
        await cluster.UntilStatus(all => all.Count(silo => (int)silo["grains"] > 0) == 2);

        // Whatever was sent to the paused silo is lost with the connection.
        foreach (var silo in silos)
        {
            silo.Signal("STOP");
            Assert.False(silo == silos[0] && KnownStudy.Long.IsPlanned(client));
            await Task.Delay(500);
            var reset = await cluster.ResetConnections();
            silo.Signal("CONT");
            Skip.If(reset == 0 && silo == silos[0], "This kernel cannot reset a connection.");
            await Task.Delay(300);
        }

        await KnownStudy.Long.AssertUndisturbed(cluster, client);
    }

    [SkippableFact]
    public async Task Redis_is_restarted_from_a_snapshot_that_knows_other_silos()
    {
        using var cluster = await RealCluster.Start();
        var first = await Task.WhenAll(cluster.Silo(), cluster.Silo());
        await cluster.SaveRedis();
        first[0].Signal("TERM");
        await first[0].Ended();
        var later = await cluster.Silo();
        var client = KnownStudy.Long.Start(cluster);

        await client.Until(() => cluster.RunsDone() > 0);
        await cluster.RestartRedis();

        await KnownStudy.Long.AssertUndisturbed(cluster, client);
        foreach (var silo in new[] { first[1], later })
        {
            await silo.Until(() => silo.Error.Contains("joins again", StringComparison.Ordinal));
        }

        await cluster.UntilStatus(all => all.Count == 2);
    }
}
