using MicrogridMarket.Assets;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Simulation;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Studies;

/// <summary>What one microgrid earned and did in a study.</summary>
public sealed class MicrogridResults
{
    private readonly List<string> assets;
    private readonly List<MicrogridDetail> details;

    internal MicrogridResults(Summary summary, int index, IReadOnlyList<BatchResult> batches)
    {
        var microgrid = summary.Scenario.Microgrids[index];
        assets = [.. microgrid.Assets.Select(asset => asset.Name)];
        details = [.. batches.SelectMany(batch => batch.Microgrids[index].Details.Take(batch.Batch.DetailedRuns))];
        Name = microgrid.Name;
        Profit = summary.Sample.Profit(index);
        PlannedProfit = summary.Plans.Plans[index].Profit();
        PromiseMet = summary.PromiseMet(index);
        Accounts = [.. batches.SelectMany(batch => batch.Microgrids[index].Accounts)];
        Positions = details.ConvertAll(run => run.Positions);
    }

    /// <summary>Its name in the scenario.</summary>
    public string Name { get; }

    /// <summary>Its profit in a run.</summary>
    public Estimate Profit { get; }

    /// <summary>The profit that its plans expected.</summary>
    public double PlannedProfit { get; }

    /// <summary>
    /// The share of runs that earned the planned profit. It is null unless its strategy promises that profit.
    /// </summary>
    public double? PromiseMet { get; }

    /// <summary>Its account in each run.</summary>
    public IReadOnlyList<Account> Accounts { get; }

    /// <summary>Its awards, by detailed run and then by period.</summary>
    public IReadOnlyList<IReadOnlyList<PositionRecord>> Positions { get; }

    /// <summary>What one of its assets did in each period of a detailed run.</summary>
    public IReadOnlyList<AssetOutput> Dispatch(string asset, int run = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(run);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(run, details.Count);
        var place = assets.IndexOf(asset);
        return place >= 0
            ? [.. details[run].Dispatch.Chunk(assets.Count).Select(period => period[place])]
            : throw new KeyNotFoundException($"'{Name}' has no asset named '{asset}'.");
    }
}
