using System.Diagnostics;
using System.Text.Json;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies.Execution;
using StackExchange.Redis;

namespace MicrogridMarket.Cluster.Remote;

/// <summary>
/// The silos' heartbeats, one each second. Orleans has its own table in the same Redis; this one can be read
/// without joining, by any version, and shows a silence sooner.
/// </summary>
internal sealed class SiloRegistry : IAsyncDisposable
{
    // A silo with no heartbeat for this long gets no work, and after a day its entry is removed.
    private const double SilentSeconds = 4;
    private const double StaleSeconds = 86_400;
    private const int RedisTimeoutMilliseconds = 3000;
    private const int ReconnectMilliseconds = 500;
    private const double SecondsPerMicrosecond = 1e-6;

    private readonly ConnectionMultiplexer redis;
    private readonly RedisKey key;

    // These are this process's last heartbeat that Redis confirmed, and the silo that it was for.
    private (string Address, double Time) confirmed;

    private SiloRegistry(ConnectionMultiplexer redis, ClusterFile file)
    {
        this.redis = redis;
        key = $"mgmarket/{file.ClusterId}/roll";
    }

    /// <summary>Names Redis without any secret.</summary>
    public string Endpoints => string.Join(", ", redis.GetEndPoints().Select(EndPointCollection.ToString));

    public static ConfigurationOptions OptionsFor(ClusterFile file)
    {
        ConfigurationOptions options;
        try
        {
            options = ConfigurationOptions.Parse(file.Redis);
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            // The value may hold a password.
            throw new InputException("redis: must be host:port, with any options after commas");
        }

        if (
            options.EndPoints.Count == 0
            || options.EndPoints.Any(place => EndPointCollection.ToString(place).AsSpan().ContainsAny('@', '/'))
        )
        {
            throw new InputException("redis: must be host:port, not a URL; give a password as redis_password");
        }

        options.Password = file.RedisPassword ?? options.Password;
        options.Ssl = file.RedisTls || options.Ssl;
        options.ConnectTimeout = RedisTimeoutMilliseconds;
        options.ConnectRetry = 1;
        options.AsyncTimeout = RedisTimeoutMilliseconds;
        options.ReconnectRetryPolicy = new LinearRetry(ReconnectMilliseconds);
        Certificates.ApplyToRedis(file, options);
        return options;
    }

    /// <exception cref="ClusterException">Redis cannot be reached.</exception>
    public static async Task<SiloRegistry> Open(ClusterFile file)
    {
        var options = OptionsFor(file);
        try
        {
            var registry = new SiloRegistry(await ConnectionMultiplexer.ConnectAsync(options), file);
            await registry.Now();
            return registry;
        }
        catch (RedisException error)
        {
            var isRefused =
                error is RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure }
                || error.Message.Contains("AUTH", StringComparison.OrdinalIgnoreCase);
            throw new ClusterException(
                $"Redis at {EndPointCollection.ToString(options.EndPoints[0])} "
                    + (
                        isRefused
                            ? "refused the connection; check redis_password, redis_tls and redis_ca."
                            : "does not answer; check that it runs, and redis_password and redis_tls."
                    )
            );
        }
    }

    /// <summary>Tries for up to <see cref="ClusterFile.WaitSeconds"/>.</summary>
    public static async Task<SiloRegistry> OpenPatiently(ClusterFile file, CancellationToken cancellation)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(ReconnectMilliseconds, cancellation))
        {
            try
            {
                return await Open(file);
            }
            catch (ClusterException) when (waited.Elapsed.TotalSeconds < file.WaitSeconds)
            {
                // Redis may still be starting.
            }
        }
    }

    public static bool IsOutage(Exception error) =>
        error is RedisException or TimeoutException or TaskCanceledException;

    /// <summary>
    /// Returns false if Redis has forgotten this silo's last heartbeat: it has lost its data, or gone back to older.
    /// </summary>
    public async Task<bool> Heartbeat(SiloInfo silo)
    {
        var now = await Now();

        // The read and the write are one step, so that a restart between them cannot hide what it lost.
        var exchange = redis.GetDatabase().CreateTransaction();
        var stored = exchange.HashGetAsync(key, silo.Address);
        var written = exchange.HashSetAsync(
            key,
            silo.Address,
            JsonSerializer.Serialize(silo with { Time = now }, JsonSerializerOptions.Web)
        );
        await Task.WhenAll(exchange.ExecuteAsync(), stored, written);

        var isRemembered =
            confirmed.Address != silo.Address
            || (await stored is { HasValue: true } entry && Parse(entry).Time >= confirmed.Time);
        confirmed = (silo.Address, now);
        return isRemembered;
    }

    public Task Leave(string address) => redis.GetDatabase().HashDeleteAsync(key, address);

    /// <summary>
    /// The silos with a recent heartbeat, in order of address. Stale entries are removed.
    /// </summary>
    public async Task<SiloInfo[]> ListSilos()
    {
        var entries = redis.GetDatabase().HashGetAllAsync(key);
        var now = await Now();
        var all = Array.ConvertAll(await entries, entry => Parse(entry.Value));
        await Task.WhenAll(all.Where(silo => now - silo.Time > StaleSeconds).Select(silo => Leave(silo.Address)));
        return
        [
            .. all.Where(silo => now - silo.Time < SilentSeconds).OrderBy(silo => silo.Address, StringComparer.Ordinal),
        ];
    }

    public ValueTask DisposeAsync() => redis.DisposeAsync();

    private static SiloInfo Parse(RedisValue entry) =>
        JsonSerializer.Deserialize<SiloInfo>((string)entry!, JsonSerializerOptions.Web)!;

    // One clock for all, since the machines' own may differ.
    private async Task<double> Now()
    {
        var time = (RedisResult[])(await redis.GetDatabase().ExecuteAsync("TIME"))!;
        return (double)time[0] + (SecondsPerMicrosecond * (double)time[1]);
    }
}
