using MicrogridMarket.Cluster.Hosting;
using Orleans.Placement;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>A grain that holds a part of a study in memory until it is closed.</summary>
[Alias("ILeasedGrain")]
internal interface ILeasedGrain : IGrainWithStringKey
{
    Task Close();
}

/// <summary>A client's way to one silo's <see cref="SiloWorkload"/>. Its key is the silo's address.</summary>
[Alias("ILeaseGrain")]
internal interface ILeaseGrain : IGrainWithStringKey
{
    Task Renew(string[] lanes);

    Task Release(string lane);

    /// <summary>How many cores the silo offers.</summary>
    Task<int> GetCores();
}

[RandomPlacement]
internal sealed class LeaseGrain(SiloWorkload silo, ILocalSiloDetails details) : Grain, ILeaseGrain
{
    public Task Renew(string[] lanes) => AtHome(() => silo.Renew(lanes));

    public Task Release(string lane) => AtHome(() => silo.Release(lane));

    public Task<int> GetCores() => Task.FromResult(silo.Cores);

    /// <summary>While its silo is joining or gone, Orleans places it on another.</summary>
    private Task AtHome(Action act)
    {
        (this.GetPrimaryKeyString() == details.SiloAddress.ToParsableString() ? act : DeactivateOnIdle)();
        return Task.CompletedTask;
    }
}
