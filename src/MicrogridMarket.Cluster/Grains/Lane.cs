using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Planning;
using Orleans.Runtime.Placement;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>
/// One operator grain with a grain for each microgrid. A study plans in one lane, spread over all silos, and then
/// runs its batches in a lane for each core, each on one silo.
/// </summary>
internal sealed class Lane(IGrainFactory grains, string key, int microgrids)
{
    public IMarketOperatorGrain Operator { get; } = grains.GetGrain<IMarketOperatorGrain>(key);

    public IMicrogridGrain[] Microgrids { get; } =
        [.. Enumerable.Range(0, microgrids).Select(i => grains.GetGrain<IMicrogridGrain>(FormattableString.Invariant($"{key}/{i}")))];

    public static InvalidOperationException Lost(Grain grain) => new($"The grain {grain.GetPrimaryKeyString()} has lost its study; its silo may have stopped.");

    /// <summary>Places the grains on the silos in turn. Returns the number of cores of the first silo, where the operator is.</summary>
    public async Task<int> Open(IReadOnlyList<SiloAddress> silos, ScenarioParcel setup, ScenarioParcel[] own, Plan[]? plans)
    {
        await Task.WhenAll(Microgrids.Select((grain, i) =>
            On(silos[i % silos.Count], () => grain.Open(own[i], plans is null ? null : Parcel.Of(plans[i])))));
        return await On(silos[0], () => Operator.Open(setup, Microgrids.Length));
    }

    public Task Close() => Task.WhenAll([Operator.Close(), .. Microgrids.Select(grain => grain.Close())]);

    private static T On<T>(SiloAddress silo, Func<T> firstCall)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        try
        {
            return firstCall();
        }
        finally
        {
            RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        }
    }
}
