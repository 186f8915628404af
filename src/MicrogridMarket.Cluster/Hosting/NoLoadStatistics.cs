using Orleans.Statistics;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>
/// Tells Orleans that the machine is idle. A lone silo has nowhere else to place a grain, and Orleans' own provider
/// slows the start with three garbage collections and an event listener.
/// </summary>
internal sealed class NoLoadStatistics : IEnvironmentStatisticsProvider
{
    public EnvironmentStatistics GetEnvironmentStatistics() => default;
}
