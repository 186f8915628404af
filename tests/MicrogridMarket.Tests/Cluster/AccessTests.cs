using MicrogridMarket.Cluster;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Cluster.Remote;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Tests.Cluster;

[Trait(Suite.Name, Suite.Slow)]
public class AccessTests
{
    private const string Secret = "hunter2-secret";

    [SkippableFact]
    public async Task A_TLS_silo_serves_its_own_and_refuses_a_stranger_and_one_with_no_certificate()
    {
        using var cluster = await RealCluster.Start("--requirepass", Secret);
        Server.Find("openssl");
        foreach (var folder in new[] { "ours", "theirs" })
        {
            using var script = Server.Start(
                "sh",
                Directory.CreateDirectory(cluster.Scratch[folder]).FullName,
                Paths.InRepository("silo-config/make-certificates.sh"),
                "member"
            );
            Assert.Equal(0, (await script.Ended()).Code);
        }

        // The stranger trusts our authority, so it is the silo that must refuse.
        var password = $"\"redis_password\": \"{Secret}\"";
        string Member(string folder) =>
            cluster.Config(
                $"{folder}.json",
                $$"""
                {{password}}, "tls_ca": "ours/authority.pem",
                "tls_certificate": "{{folder}}/member.pem", "tls_key": "{{folder}}/member.key"
                """
            );
        var silos = await Task.WhenAll(
            cluster.Silo(Member("ours"), ("OTEL_LOGS_EXPORTER", "console")),
            cluster.Silo(Member("ours"))
        );
        var own = await Run(Member("ours"));
        var stranger = await Run(Member("theirs"));
        var plain = await Run(cluster.Config("plain.json", password));

        Assert.True(own.Code == 0, own.Error);
        Assert.Equal((1, 1), (stranger.Code, plain.Code));
        Assert.Contains("signed by tls_ca", stranger.Error);
        Assert.Contains("require TLS", plain.Error);
        var wrong = await Run(cluster.Config("wrong.json", $"\"redis_password\": \"{Secret}!\""));
        Assert.Contains("redis_password", wrong.Error);
        Assert.DoesNotContain(
            Secret,
            string.Concat(new[] { own, stranger, plain, wrong }.Select(client => client.Out + client.Error))
                + silos[0].Error
                + silos[0].Out
        );
    }

    [SkippableFact]
    public async Task Redis_can_be_reached_by_TLS()
    {
        using var keys = new Scratch();
        Server.Find("openssl");
        using var script = Server.Start(
            "sh",
            keys.Folder,
            Paths.InRepository("silo-config/make-certificates.sh"),
            "localhost"
        );
        await script.Ended();
        var port = Server.FreePort();
        using var cluster = await RealCluster.Start(
            "--tls-port",
            $"{port}",
            "--tls-cert-file",
            keys["localhost.pem"],
            "--tls-key-file",
            keys["localhost.key"],
            "--tls-ca-cert-file",
            keys["authority.pem"]
        );
        var file = keys.Write(
            "cluster.json",
            $$"""
            {"cluster_id": "test", "redis": "127.0.0.1:{{port}},sslHost=localhost", "redis_tls": true,
                "redis_ca": "authority.pem",
             "tls_certificate": "localhost.pem", "tls_key": "localhost.key", "tls_ca": "authority.pem"}
            """
        );
        await cluster.Silo(file);
        Assert.True((bool)(await Command.Run("cluster", "status", "--config", file, "--json")).Json["silos"][0]["tls"]);
    }

    [SkippableFact]
    public async Task A_client_says_whether_Redis_a_silo_or_the_version_is_at_fault()
    {
        using var cluster = await RealCluster.Start();
        Assert.Contains(
            "does not answer",
            (
                await Run(
                    cluster.Scratch.Write(
                        "none.json",
                        $$"""{"cluster_id": "test", "redis": "127.0.0.1:{{Server.FreePort()}}"}"""
                    )
                )
            ).Error
        );
        Assert.Contains("has no silo", (await Run(cluster.File)).Error);

        await using var registry = await SiloRegistry.Open(ClusterFile.Read(cluster.File));
        await registry.Heartbeat(new SiloInfo("127.0.0.1:1@1", 1) { Name = "old", Version = "0.0.1" });
        Assert.Contains(
            "old runs mgmarket 0.0.1",
            (
                await Assert.ThrowsAsync<ClusterException>(() =>
                    GrainExecutor.Connect(cluster.File, Catalog.Default, mayBeTraced: false, CancellationToken.None)
                )
            ).Message
        );
    }

    [Theory]
    [InlineData("""{"cluster_id": "a", "redis": "127.0.0.1:1", "address": "192.0.2.1"}""", "insecure")]
    [InlineData(
        """{"cluster_id": "a", "redis": "127.0.0.1:1", "address": "0.0.0.0", "insecure": true}""",
        "the one address"
    )]
    [InlineData("""{"cluster_id": "a", "redis": "127.0.0.1:1", "tls_key": "k"}""", "give all of")]
    [InlineData("""{"cluster_id": "a", "redis": "127.0.0.1:1", "redis_pasword": "hunter2-secret"}""", "redis_password")]
    [InlineData("""{"cluster_id": "a", "redis": "redis://:hunter2-secret@127.0.0.1:1"}""", "not a URL")]
    [InlineData("""{"cluster_id": "a", "redis": "127.0.0.1:1,pasword=hunter2-secret"}""", "host:port")]
    [InlineData("""{"cluster_id": "a", "redis": "127.0.0.1:1", "redis_password": hunter2-secret}""", "cluster.json:1")]
    public async Task A_bad_cluster_file_is_refused_before_anything_listens_and_shows_no_secret(
        string text,
        string mention
    )
    {
        using var scratch = new Scratch();
        var refused = await Command.Run("silo", "--config", scratch.Write("cluster.json", text));
        refused.AssertRefused(mention);
        Assert.DoesNotContain("hunter2", refused.Error);
    }

    [Fact]
    public void A_silo_opens_no_file_that_a_client_names()
    {
        var json = ScenarioWriter
            .ToJson(Given.Lone("7", "{type: load, name: d, power: 123}"), Catalog.Default)
            .Replace("123", """{"file": "a.csv", "column": "x"}""", StringComparison.Ordinal);
        Assert.Contains(
            "no file is read",
            Assert
                .Throws<InputException>(() =>
                    new ScenarioMessage(null, null) { Json = json }.Open<Scenario>(Catalog.Default)
                )
                .Message
        );
    }

    private static async Task<Command> Run(string cluster)
    {
        using var scratch = new Scratch();
        return await Command.Spawn([
            "run",
            "scenarios/starter",
            "--runs",
            "4",
            "--out",
            scratch["out"],
            "--cluster",
            cluster,
        ]);
    }
}
