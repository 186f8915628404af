using MicrogridMarket.Cluster.Grains;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>The silos of a cluster that the user's own program hosts. They are taken to stay as they are.</summary>
internal sealed class HostedSiloPool(IGrainFactory grains, SiloInfo[] silos) : SiloPool(grains)
{
    public override IReadOnlyList<SiloInfo> Live => silos;

    /// <summary>Asks Orleans for the active silos, and each of them for its cores.</summary>
    public static async Task<HostedSiloPool> Discover(IGrainFactory grains)
    {
        async Task<SiloInfo> Describe(string address)
        {
            var silo = new SiloInfo(address, Cores: 0);
            return silo with { Cores = await Lane.On(address, grains.GetGrain<ILeaseGrain>(address).GetCores) };
        }

        var hosts = await grains.GetGrain<IManagementGrain>(0).GetHosts(onlyActive: true);
        var addresses = hosts.Keys.Select(host => host.ToParsableString()).Order(StringComparer.Ordinal);
        return new HostedSiloPool(grains, await Task.WhenAll(addresses.Select(Describe)));
    }

    public override ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
