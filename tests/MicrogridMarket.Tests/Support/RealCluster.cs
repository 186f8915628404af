using System.Text.Json.Nodes;

namespace MicrogridMarket.Tests.Support;

/// <summary>A Redis on loopback, and silos and clients as processes of their own.</summary>
internal sealed class RealCluster : IDisposable
{
    private readonly List<Server> servers = [];
    private readonly string[] redisOptions;
    private Server redis;

    private RealCluster(string[] redisOptions) => this.redisOptions = redisOptions;

    public Scratch Scratch { get; } = new();

    public int Port { get; } = Server.FreePort();

    public string File => Config("cluster.json", "");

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

    public async Task RestartRedis()
    {
        redis.Signal("KILL");
        await redis.Ended();
        await Task.Delay(1500);
        await StartRedis();
    }

    public async Task<Server> Silo(string config = null, params (string, string)[] environment)
    {
        var silo = Keep(new Server(Command.Start(["silo", "--config", config ?? File], environment: environment)));
        await silo.Until(() => silo.Out.Contains("ready", StringComparison.Ordinal));
        return silo;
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
            () => string.Join('\n', servers.Select(server => server.Error))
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
