using System.Net;
using System.Net.Sockets;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Documents;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Cluster.Remote;

/// <summary>
/// The settings of a cluster, for its silos and its clients. <c>MGMARKET_</c> and a key in capitals overrides that key.
/// </summary>
internal sealed record ClusterFile : ScenarioPart
{
    [Name]
    [Key("Tells this cluster from others on the same Redis.")]
    public required string ClusterId { get; init; }

    [Key("Redis, as `host:port`. Options of StackExchange.Redis may follow after commas.")]
    public required string Redis { get; init; }

    [Key("Its password.", Default = "none")]
    public string? RedisPassword { get; init; }

    [Key("Whether Redis is reached by TLS. `tls_certificate` is shown to it, if there is one.")]
    public bool RedisTls { get; init; }

    [Key("A PEM file with authorities, one of which vouches for Redis.", Default = "the system's authorities")]
    public string? RedisCa { get; init; }

    [Name]
    [Key("A silo's name in `cluster status` and in telemetry.", Default = "its address and port")]
    public string? SiloName { get; init; }

    [Key(
        "The address that a silo listens on and is reached at: "
            + "an IP address, a host name, or `host` for this machine's own name."
    )]
    public string Address { get; init; } = "127.0.0.1";

    [Key("Its port for other silos.", Min = 1, Max = 65535, Default = "a free one")]
    public int? SiloPort { get; init; }

    [Key("Its port for clients.", Min = 1, Max = 65535, Default = "a free one")]
    public int? GatewayPort { get; init; }

    [Key(
        "Its port for `/health/live` and `/health/ready`, and if asked for, `/metrics` and `/dashboard`.",
        Min = 1,
        Max = 65535,
        Default = "none"
    )]
    public int? HttpPort { get; init; }

    [Key("The address of that port, which has no TLS and no password.")]
    public string HttpAddress { get; init; } = "127.0.0.1";

    [Key("Whether a silo serves its metrics at `/metrics`, for Prometheus.")]
    public bool Prometheus { get; init; }

    [Key("Whether a silo serves the Orleans dashboard at `/dashboard`. Give it on all silos or on none.")]
    public bool Dashboard { get; init; }

    [Key("How many cores a silo offers.", Min = 1, Max = 4096, Default = "all")]
    public int? Cores { get; init; }

    [Key("A silo frees a study whose client has been silent this long.", Unit = "seconds", Min = 3, Max = 86400)]
    public double LeaseSeconds { get; init; } = 30;

    [Key(
        "At its start, a silo waits this long for Redis, and a client for Redis and a silo.",
        Unit = "seconds",
        Min = 0,
        Max = 86400
    )]
    public double WaitSeconds { get; init; }

    [Key(
        "A PEM file with this machine's certificate, for mutual TLS. Any intermediate authorities follow it.",
        Default = "no TLS"
    )]
    public string? TlsCertificate { get; init; }

    [Key("A PEM file with its private key.")]
    public string? TlsKey { get; init; }

    [Key("A PEM file with the cluster's own authorities. Whoever holds a certificate that leads to one may join.")]
    public string? TlsCa { get; init; }

    [Key("Lets a silo listen beyond loopback without TLS. Anyone who can reach it can then use it.")]
    public bool Insecure { get; init; }

    public static ClusterFile Read(string path)
    {
        var root =
            JsonReader.Read(TextFile.Decode(TextFile.ReadBytes(path), path, _ => { }), path) as Mapping
            ?? throw new InputException(
                $"{path}: a cluster file must be a JSON object with the keys cluster_id and redis"
            );
        foreach (var key in KeyInfo.Of(typeof(ClusterFile)))
        {
            var origin = new Origin($"MGMARKET_{key.Name.ToUpperInvariant()}", 0);
            if (Environment.GetEnvironmentVariable(origin.Source) is { Length: > 0 } text)
            {
                root = new Mapping(
                    root.Origin,
                    [
                        .. root.Entries.Where(entry => entry.Key != key.Name),
                        new Entry(key.Name, origin, new Scalar(origin, text, key.Type == typeof(string))),
                    ]
                );
            }
        }

        var file = ScenarioReader.BindOption<ClusterFile>(root, "", Catalog.Default);
        string? Beside(string? name) => name is null ? null : Path.Combine(Path.GetDirectoryName(path) ?? "", name);
        return file with
        {
            RedisCa = Beside(file.RedisCa),
            TlsCertificate = Beside(file.TlsCertificate),
            TlsKey = Beside(file.TlsKey),
            TlsCa = Beside(file.TlsCa),
        };
    }

    public static IPAddress Resolve(string key, string address)
    {
        try
        {
            return IPAddress.TryParse(address, out var literal)
                ? literal
                : Dns.GetHostAddresses(address == "host" ? Dns.GetHostName() : address)
                    .OrderBy(each => (IPAddress.IsLoopback(each), each.AddressFamily))
                    .First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException(
                $"{key} = {UserText.Quoted(address)}: must be an IP address, or a name that resolves to one"
            );
        }
    }

    /// <summary>Where a silo listens.</summary>
    /// <exception cref="InputException">That would be unsafe, or others could not reach it there.</exception>
    public IPAddress SiloAddress() =>
        Resolve("address", Address) switch
        {
            var open when !IPAddress.IsLoopback(open) && TlsCertificate is null && !Insecure =>
                throw new InputException(
                    $"address = {UserText.Quoted(Address)}: beyond loopback, "
                        + "a silo needs tls_certificate, tls_key and tls_ca, or else insecure: true"
                ),
            var any when any.Equals(IPAddress.Any) || any.Equals(IPAddress.IPv6Any) => throw new InputException(
                $"address = {UserText.Quoted(Address)}: must be the one address at which others reach this silo"
            ),
            var address => address,
        };

    public override IEnumerable<KeyProblem> Validate()
    {
        if (new[] { TlsCertificate, TlsKey, TlsCa }.Count(each => each is null) is 1 or 2)
        {
            yield return new("tls_certificate", "give all of tls_certificate, tls_key and tls_ca, or none");
        }

        if ((Prometheus || Dashboard) && HttpPort is null)
        {
            yield return new("http_port", "must be given for prometheus and dashboard");
        }

        if (RedisCa is not null && !RedisTls)
        {
            yield return new("redis_ca", "has no effect without redis_tls");
        }
    }

    /// <summary>A record would print its password.</summary>
    public override string ToString() => ClusterId;
}
