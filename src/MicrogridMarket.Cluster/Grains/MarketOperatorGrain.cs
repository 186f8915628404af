using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using Orleans.Placement;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>The operator of one <see cref="Lane"/>. It is told the market's rules, but nothing of anyone's assets.</summary>
[Alias("IMarketOperatorGrain")]
internal interface IMarketOperatorGrain : IGrainWithStringKey
{
    /// <summary>Returns the number of cores of its silo.</summary>
    Task<int> Open(ScenarioParcel setup, int microgrids);

    /// <summary>Runs a day's pre-dispatch, and has every microgrid plan it.</summary>
    Task<Parcel<PredispatchDay?>> PlanDay(int day);

    Task<Parcel<BatchResult>> Run(Parcel<Batch> batch);

    /// <summary>Frees its memory.</summary>
    Task Close();
}

[RandomPlacement]
internal sealed class MarketOperatorGrain(Catalog catalog) : Grain, IMarketOperatorGrain
{
    private (MarketSetup Setup, MicrogridLink[] Microgrids, MarketOperator Operator)? market;

    private (MarketSetup Setup, MicrogridLink[] Microgrids, MarketOperator Operator) Market => market ?? throw Lane.Lost(this);

    public Task<int> Open(ScenarioParcel setup, int microgrids)
    {
        var opened = setup.Open<MarketSetup>(catalog);
        MicrogridLink[] links = [.. new Lane(GrainFactory, this.GetPrimaryKeyString(), microgrids).Microgrids.Select(grain => new MicrogridLink(grain))];
        market = (opened, links, new MarketOperator(opened, links));
        DelayDeactivation(SiloSetup.LongestStudy);
        return Task.FromResult(Environment.ProcessorCount);
    }

    // Both work off the grain's own scheduler, where each microgrid's reply would queue up as a turn of its own.
    public Task<Parcel<PredispatchDay?>> PlanDay(int day) =>
        Task.Run(async () => Parcel.Of(await new DayCoordinator(Market.Setup, day, Market.Microgrids).Run()));

    public Task<Parcel<BatchResult>> Run(Parcel<Batch> batch) => Task.Run(async () => Parcel.Of(await Market.Operator.Run(batch.Value)));

    public Task Close()
    {
        market = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
