using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MicrogridMarket.Scenarios;
using Orleans.Connections.Security;

namespace MicrogridMarket.Cluster.Remote;

/// <summary>
/// Mutual TLS among a cluster's members. A peer is trusted for its authority's signature alone, not for its name.
/// </summary>
internal static class Certificates
{
    /// <summary>Null if the cluster has no TLS.</summary>
    public static Action<TlsOptions>? TlsFor(ClusterFile file)
    {
        if (Own(file) is not { } own)
        {
            return null;
        }

        var authority = Authority("tls_ca", file.TlsCa!);
        return options =>
        {
            options.LocalCertificate = own;
            options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
            options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
            options.RemoteCertificateValidation = (peer, _, _) => IsSignedBy(authority, peer);
            options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "mgmarket";
        };
    }

    // Windows' TLS cannot use a key that came straight from PEM, so it goes through PKCS#12.
    public static X509Certificate2? Own(ClusterFile file) =>
        file.TlsCertificate is null
            ? null
            : Load("tls_certificate and tls_key", file.TlsCertificate, () =>
                X509CertificateLoader.LoadPkcs12(
                    X509Certificate2.CreateFromPemFile(file.TlsCertificate, file.TlsKey).Export(X509ContentType.Pkcs12),
                    password: null
                )
            );

    public static X509Certificate2 Authority(string key, string path) =>
        Load(key, path, () => X509Certificate2.CreateFromPem(File.ReadAllText(path)));

    private static bool IsSignedBy(X509Certificate2 authority, X509Certificate2? peer)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.ChainPolicy.CustomTrustStore.Add(authority);
        return peer is not null && chain.Build(peer);
    }

    private static X509Certificate2 Load(string key, string path, Func<X509Certificate2> load)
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
