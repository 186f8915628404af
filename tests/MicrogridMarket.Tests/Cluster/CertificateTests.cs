using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MicrogridMarket.Cluster.Remote;

namespace MicrogridMarket.Tests.Cluster;

/// <summary>A root signs two departments, and each of those signs a member.</summary>
public sealed class CertificateTests
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;
    private static readonly X509Certificate2 Root = Make("root", issuer: null);
    private static readonly X509Certificate2 OtherRoot = Make("other root", issuer: null);
    private static readonly X509Certificate2 Department = Make("department", Root);
    private static readonly X509Certificate2 Neighbour = Make("neighbour", Root);
    private static readonly X509Certificate2 Member = Make("localhost", Department, isAuthority: false);

    [Fact]
    public void A_peer_is_trusted_through_any_authority_of_a_bundle_and_through_those_that_it_shows()
    {
        Assert.True(Trusts([OtherRoot, Root], Member, Department));
        Assert.True(Trusts([Root, Department], Member));
        Assert.True(Trusts([Department], Member));
        Assert.True(Trusts([Department], Member, Department, Root));
    }

    [Fact]
    public void But_not_through_a_broken_chain_or_one_that_only_it_vouches_for()
    {
        var namesake = Make("department", OtherRoot);
        var forged = Make("localhost", namesake, isAuthority: false);

        Assert.False(Trusts([Root], Member));
        Assert.False(Trusts([OtherRoot], Member, Department, Root));
        Assert.False(Trusts([Neighbour], Member, Department, Neighbour, Root));
        Assert.False(Trusts([Department], forged));
        Assert.False(Trusts([Department], forged, namesake, Department));
        Assert.False(Trusts([Root, Department], forged));
        Assert.False(Trusts([Root], Make("guest", Member, isAuthority: false), Member, Department));
        Assert.False(Trusts([Department], Make("guest", Member, isAuthority: false), Member));
        Assert.False(Trusts([Department], Make("late", Department, isAuthority: false, daysLeft: -1)));
    }

    [SkippableFact]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task Silos_a_client_and_Redis_work_with_a_bundle_and_an_intermediate_authority()
    {
        using var keys = new Scratch();
        keys.Write("bundle.pem", Pem(OtherRoot, Root));
        keys.Write("member.pem", Pem(Member, Department));
        keys.Write("member.key", Member.GetECDsaPrivateKey().ExportPkcs8PrivateKeyPem());
        var port = Server.FreePort();
        using var cluster = await RealCluster.Start(
            "--tls-port",
            $"{port}",
            "--tls-cert-file",
            keys["member.pem"],
            "--tls-key-file",
            keys["member.key"],
            "--tls-ca-cert-file",
            keys["bundle.pem"]
        );
        var file = keys.Write(
            "cluster.json",
            $$"""
            {"cluster_id": "test", "redis": "127.0.0.1:{{port}},sslHost=localhost", "redis_tls": true,
             "redis_ca": "bundle.pem", "tls_certificate": "member.pem", "tls_key": "member.key", "tls_ca": "bundle.pem"}
            """
        );
        await Task.WhenAll(cluster.Silo(file), cluster.Silo(file));

        var study = await Command.Spawn([
            "run",
            "scenarios/starter",
            "--runs",
            "8",
            "--out",
            keys["out"],
            "--cluster",
            file,
            "--json",
        ]);

        Assert.Equal(8, (int)study.Json["runs"]);
    }

    [SkippableFact]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task A_silo_that_cannot_reach_its_peers_says_so_and_ends()
    {
        using var plain = await RealCluster.Start();
        using var secured = await RealCluster.Start();
        string Config(RealCluster cluster, string name, X509Certificate2 authority)
        {
            var own = Make(name, authority, isAuthority: false);
            cluster.Scratch.Write($"{name}.ca", Pem(authority));
            cluster.Scratch.Write($"{name}.pem", Pem(own));
            cluster.Scratch.Write($"{name}.key", own.GetECDsaPrivateKey().ExportPkcs8PrivateKeyPem());
            return cluster.Config(
                $"{name}.json",
                $$""" "tls_ca": "{{name}}.ca", "tls_certificate": "{{name}}.pem", "tls_key": "{{name}}.key" """
            );
        }

        await Task.WhenAll(plain.Silo(), secured.Silo(Config(secured, "ours", Root)));

        var ended = await Task.WhenAll(
            plain.StartSilo(Config(plain, "ours", Root)).Ended(),
            secured.StartSilo(Config(secured, "theirs", OtherRoot)).Ended()
        );

        Assert.All(ended, silo => Assert.Equal((1, ""), (silo.Code, silo.Out)));
        Assert.Contains("They do not use TLS", ended[0].Error);
        Assert.Contains("signed by tls_ca", ended[1].Error);
    }

    private static bool Trusts(X509Certificate2[] authorities, X509Certificate2 peer, params X509Certificate2[] shown)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.ExtraStore.AddRange(shown);
        return Certificates.LeadsTo([.. authorities], peer, chain);
    }

    private static string Pem(params X509Certificate2[] all) =>
        string.Concat(all.Select(each => each.ExportCertificatePem() + "\n"));

    private static X509Certificate2 Make(
        string name,
        X509Certificate2 issuer,
        bool isAuthority = true,
        int daysLeft = 2
    )
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, critical: true));
        var signer = X509SignatureGenerator.CreateForECDsa(issuer?.GetECDsaPrivateKey() ?? key);
        return request
            .Create(
                issuer?.SubjectName ?? request.SubjectName,
                signer,
                Now.AddDays(-2),
                Now.AddDays(daysLeft),
                RandomNumberGenerator.GetBytes(8)
            )
            .CopyWithPrivateKey(key);
    }
}
