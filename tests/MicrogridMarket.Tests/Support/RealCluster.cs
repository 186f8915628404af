using System.Collections.Concurrent;
using System.Text.Json.Nodes;

namespace MicrogridMarket.Tests.Support;

/// <summary>A Redis on loopback, and silos and clients as processes of their own.</summary>
internal sealed class RealCluster : IDisposable
{
    private readonly List<Server> servers = [];
    private readonly ConcurrentBag<int> siloPorts = [];
    private readonly string[] redisOptions;
    private Server redis;

    private RealCluster(string[] redisOptions) => this.redisOptions = redisOptions;

    public Scratch Scratch { get; } = new();

    public int Port { get; } = Server.FreePort();

    public string File => Config("cluster.json", "");

    /// <summary>What all its processes have written to standard error.</summary>
    public string Errors => string.Join("\n--\n", servers.Select(server => server.Error));

    public static async Task<RealCluster> Start(params string[] redisOptions)
    {
        Server.Find("redis-server");
        var cluster = new RealCluster(redisOptions);
        await cluster.StartRedis();
        return cluster;
    }

    public string Config(string name, string keys) =>
        System.IO.File.Exists(Scratch[name])
            ? Scratch[name]
            : Scratch.Write(name, $$"""{"cluster_id": "test", "redis": "127.0.0.1:{{Port}}", "cores": 1, {{keys}}}""");

    /// <summary>Has Redis write a snapshot, from which it will restart.</summary>
    public async Task SaveRedis()
    {
        await using var connection = await StackExchange.Redis.ConnectionMultiplexer.ConnectAsync(
            $"127.0.0.1:{Port},allowAdmin=true"
        );
        await connection.GetDatabase().ExecuteAsync("SAVE");
    }

    /// <summary>
    /// Resets the TCP connections to this cluster's silos, and no others. Without the right to, the test skips.
    /// </summary>
    /// <returns>How many there were.</returns>
    public async Task<int> ResetConnections()
    {
        Skip.IfNot(Environment.IsPrivilegedProcess, "Only root may reset a connection.");
        var ours = string.Join(" or ", siloPorts.Select(port => $"dst 127.0.0.1:{port}"));
        using var ss = Server.Start(
            "ss",
            Scratch.Folder,
            "--kill",
            "--tcp",
            "--no-header",
            "state",
            "established",
            $"( {ours} )"
        );
        return (await ss.Ended()).Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Length;
    }

    /// <summary>The runs that the study in the folder <c>out</c> has noted as done.</summary>
    public int RunsDone()
    {
        try
        {
            return (int)JsonNode.Parse(System.IO.File.ReadAllText(Scratch["out/progress.partial"]))["runs"];
        }
        catch (IOException)
        {
            return 0;
        }
    }

    public async Task RestartRedis()
    {
        redis.Signal("KILL");
        await redis.Ended();
        await Task.Delay(1500);
        await StartRedis();
    }

    public async Task<Server> Silo(string config = null, params (string, string)[] environment)
    {
        var silo = StartSilo(config, environment);
        await silo.Until(() => silo.Out.Contains("ready", StringComparison.Ordinal));
        return silo;
    }

    /// <summary>Does not wait until it is ready.</summary>
    public Server StartSilo(string config = null, params (string, string)[] environment)
    {
        var (port, gateway) = (Server.FreePort(), Server.FreePort());
        siloPorts.Add(port);
        siloPorts.Add(gateway);
        (string, string)[] ports = [("MGMARKET_SILO_PORT", $"{port}"), ("MGMARKET_GATEWAY_PORT", $"{gateway}")];
        return Keep(
            new Server(Command.Start(["silo", "--config", config ?? File], environment: [.. ports, .. environment]))
        );
    }

    public Server Client(params string[] args) => Keep(new Server(Command.Start([.. args, "--cluster", File])));

    public Server Keep(Server server)
    {
        lock (servers)
        {
            servers.Add(server);
        }

        return server;
    }

    public Task UntilStatus(Func<List<JsonNode>, bool> holds) =>
        Server.Until(
            async () =>
                await Command.Run("cluster", "status", "--config", File, "--json") is { Code: 0 } status
                && holds([.. status.Json["silos"].AsArray()]),
            () => Errors
        );

    public void Dispose()
    {
        servers.ForEach(server => server.Dispose());
        Scratch.Dispose();
    }

    private Task StartRedis()
    {
        redis = Keep(
            Server.Start(
                "redis-server",
                Scratch.Folder,
                ["--bind", "127.0.0.1", "--port", $"{Port}", "--save", "", .. redisOptions]
            )
        );
        return redis.Until(() => redis.Out.Contains("Ready to accept", StringComparison.Ordinal));
    }
}
