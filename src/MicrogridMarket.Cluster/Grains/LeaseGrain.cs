using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Cluster.Telemetry;
using MicrogridMarket.Markets;
using MicrogridMarket.Simulation;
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
    /// <summary>Keeps some lanes and stocks alive, and tells the silo how the client's study stands.</summary>
    Task Renew(string[] keys, StudyProgress? progress);

    Task Release(string key);

    /// <summary>How many of a study's microgrids are in the silo's stock.</summary>
    Task<int> CountStock(string study);

    /// <summary>Returns the new count.</summary>
    Task<int> AddStock(string study, StockPiece piece);

    /// <summary>How many cores the silo offers.</summary>
    Task<int> GetCores();
}

[RandomPlacement]
internal sealed class LeaseGrain(Catalog catalog, SiloWorkload silo, ILocalSiloDetails details) : Grain, ILeaseGrain
{
    public Task Renew(string[] keys, StudyProgress? progress)
    {
        Home.Renew(keys);
        if (progress is not null)
        {
            StudyGauges.Show(progress);
        }

        return Task.CompletedTask;
    }

    public Task Release(string key)
    {
        Home.Release(key);
        return Task.CompletedTask;
    }

    public Task<int> CountStock(string study) => Task.FromResult(Home.StockOf(study)?.Count ?? 0);

    public Task<int> AddStock(string study, StockPiece piece)
    {
        if (Home.StockOf(study) is null && piece is { Setup: { } setup, Layout: { } layout })
        {
            Home.Hold(study, new StudyStock(setup.Open<MarketSetup>(catalog), layout, silo.Solver));
        }

        var stock = Home.StockOf(study) ?? throw LostWorkException.Of(this);
        stock.Add(piece, catalog);
        return Task.FromResult(stock.Count);
    }

    public Task<int> GetCores() => Task.FromResult(silo.Cores);

    /// <summary>
    /// While its silo is joining or gone, Orleans places this grain on another. It must not stay there.
    /// </summary>
    private SiloWorkload Home
    {
        get
        {
            if (this.GetPrimaryKeyString() == details.SiloAddress.ToParsableString())
            {
                return silo;
            }

            DeactivateOnIdle();
            throw new LostWorkException($"The silo at {this.GetPrimaryKeyString()} is not in the cluster.");
        }
    }
}
