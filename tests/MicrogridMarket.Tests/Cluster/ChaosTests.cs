namespace MicrogridMarket.Tests.Cluster;

/// <summary>Random faults strike a real cluster while it plans and runs. The files must not show it.</summary>
[Trait(Suite.Name, Suite.Slow)]
public class ChaosTests(Xunit.Abstractions.ITestOutputHelper log)
{
    private const int FaultsInEachStage = 2;

    private enum Fault
    {
        Kill,
        Freeze,
        Reset,
        RestartRedis,
    }

    /// <summary><c>MGMARKET_CHAOS</c> asks for more seeds.</summary>
    public static TheoryData<int> Seeds =>
        [
            .. Enumerable.Range(
                1,
                int.TryParse(Environment.GetEnvironmentVariable("MGMARKET_CHAOS"), out var count) ? count : 3
            ),
        ];

    [SkippableTheory]
    [MemberData(nameof(Seeds))]
    public async Task Kills_freezes_resets_and_restarts_of_Redis_change_no_byte(int seed)
    {
        var random = new Random(seed);
        using var cluster = await RealCluster.Start();
        var silos = await Task.WhenAll(cluster.Silo(), cluster.Silo());
        var client = KnownStudy.Long.Start(cluster);

        async Task Strike(Fault fault)
        {
            var k = random.Next(silos.Length);
            log.WriteLine($"{fault}, silo {k}, {(KnownStudy.Long.IsPlanned(client) ? "in the runs" : "in planning")}");
            switch (fault)
            {
                case Fault.Kill:
                    silos[k].Signal("KILL");
                    silos[k] = cluster.StartSilo();
                    break;
                case Fault.Freeze or Fault.Reset:
                    silos[k].Signal("STOP");
                    await Task.Delay(fault == Fault.Reset ? 500 : random.Next(1000, 8000));
                    _ = fault == Fault.Reset ? await cluster.ResetConnections() : 0;
                    silos[k].Signal("CONT");
                    break;
                default:
                    await cluster.RestartRedis();
                    break;
            }
        }

        async Task StrikeSome()
        {
            foreach (var fault in random.GetItems(Enum.GetValues<Fault>(), FaultsInEachStage))
            {
                await Task.Delay(random.Next(500));
                await Strike(fault);
            }
        }

        // Half of the clusters have a snapshot for Redis to go back to.
        await (random.Next(2) == 0 ? cluster.SaveRedis() : Task.CompletedTask);
        await cluster.UntilStatus(all => all.Exists(silo => (int)silo["grains"] > 0));
        await StrikeSome();
        await client.Until(() => KnownStudy.Long.IsPlanned(client));
        await StrikeSome();

        await KnownStudy.Long.AssertUndisturbed(cluster, client);
    }
}
