using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MicrogridMarket.Scenarios;
using Orleans.Connections.Security;
using StackExchange.Redis;

namespace MicrogridMarket.Cluster.Remote;

/// <summary>
/// TLS among a cluster's members, and to Redis. A member is trusted for its authority's signature alone, not for its
/// name.
/// </summary>
internal static class Certificates
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    /// <summary>Null if the cluster has no TLS.</summary>
    public static Action<TlsOptions>? TlsFor(ClusterFile file)
    {
        if (Own(file) is not { } own)
        {
            return null;
        }

        var authorities = Bundle("tls_ca", file.TlsCa!);
        return options =>
        {
            options.LocalCertificate = own.TargetCertificate;
            options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
            options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
            options.RemoteCertificateValidation = (peer, shown, _) => LeadsTo(authorities, peer, shown);
            options.OnAuthenticateAsServer = (_, server) =>
            {
                var ssl = (SslServerAuthenticationOptions)server.SslServerAuthenticationOptions;
                ssl.ServerCertificateSelectionCallback = null;
                ssl.ServerCertificateContext = own;
            };
            options.OnAuthenticateAsClient = (_, client) =>
            {
                client.TargetHost = "mgmarket";
                var ssl = (SslClientAuthenticationOptions)client.SslClientAuthenticationOptions;
                ssl.LocalCertificateSelectionCallback = null;
                ssl.ClientCertificateContext = own;
            };
        };
    }

    /// <summary>Redis must also have the name that it is called by.</summary>
    public static void ApplyToRedis(ClusterFile file, ConfigurationOptions options)
    {
        if (file.RedisCa is not null)
        {
            var authorities = Bundle("redis_ca", file.RedisCa);
            options.CertificateValidation += (_, peer, shown, errors) =>
                errors == SslPolicyErrors.None
                || (
                    errors == SslPolicyErrors.RemoteCertificateChainErrors
                    && LeadsTo(authorities, peer as X509Certificate2, shown, ServerAuthentication)
                );
        }

        if (options.Ssl && Own(file) is { } own)
        {
            options.SslClientAuthenticationOptions = host => new SslClientAuthenticationOptions
            {
                TargetHost = host,
                ClientCertificateContext = own,
                EnabledSslProtocols = options.SslProtocols ?? default,
                CertificateRevocationCheckMode = options.CheckCertificateRevocation
                    ? X509RevocationMode.Online
                    : X509RevocationMode.NoCheck,
            };
        }
    }

    /// <summary>What to check when the silos do not accept a connection.</summary>
    /// <param name="theyUseTls">Whether they do.</param>
    /// <param name="thisUsesTls">Whether this silo or client does.</param>
    /// <param name="port">The kind of port that it tried.</param>
    public static string Advice(bool theyUseTls, bool thisUsesTls, string port) =>
        (theyUseTls, thisUsesTls) switch
        {
            (true, false) => "They require TLS: give tls_certificate, tls_key and tls_ca.",
            (true, true) => "Check that this certificate and theirs are in date and signed by tls_ca, "
                + $"and that their {port} ports can be reached.",
            (false, true) => "They do not use TLS, and this one does.",
            _ => $"Check that their address and {port} ports can be reached from here.",
        };

    /// <summary>
    /// Whether an unbroken chain of valid certificates leads from a peer's to one of some authorities.
    /// </summary>
    /// <param name="authorities">Each is trusted, whether it is a root or not.</param>
    /// <param name="peer">Its certificate.</param>
    /// <param name="shown">Has the intermediate authorities that the peer sent.</param>
    /// <param name="usage">The identifier of a use that the certificate must allow.</param>
    public static bool LeadsTo(
        X509Certificate2Collection authorities,
        X509Certificate2? peer,
        X509Chain? shown,
        string? usage = null
    )
    {
        if (peer is null)
        {
            return false;
        }

        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(shown?.ChainPolicy.ExtraStore ?? []);

        // The chain may go on beyond the authority, to a root that is unknown here.
        chain.ChainPolicy.VerificationFlags = X509VerificationFlags.AllowUnknownCertificateAuthority;
        if (usage is not null)
        {
            chain.ChainPolicy.ApplicationPolicy.Add(new Oid(usage));
        }

        return chain.Build(peer)
            && chain.ChainElements.Any(link =>
                authorities.Any(each => each.RawDataMemory.Span.SequenceEqual(link.Certificate.RawDataMemory.Span))
            );
    }

    /// <summary>This machine's certificate, with the intermediate authorities that follow it in its file.</summary>
    private static SslStreamCertificateContext? Own(ClusterFile file) =>
        file.TlsCertificate is not { } path ? null : Load("tls_certificate and tls_key", path, () =>
            {
                // Windows' TLS cannot use a key that came straight from PEM, so it goes through PKCS#12.
                using var read = X509Certificate2.CreateFromPemFile(path, file.TlsKey);
                var own = X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), password: null);
                return SslStreamCertificateContext.Create(own, Bundle("tls_certificate", path), offline: true);
            });

    private static X509Certificate2Collection Bundle(string key, string path) => Load(key, path, () =>
        {
            var all = new X509Certificate2Collection();
            all.ImportFromPemFile(path);
            return all.Count > 0 ? all : throw new CryptographicException("It holds no certificate in PEM.");
        });

    private static T Load<T>(string key, string path, Func<T> load)
    {
        try
        {
            return load();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"{key}: {path} cannot be used: {error.Message}");
        }
    }
}
