using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Simulation;

/// <summary>One microgrid's results for a batch.</summary>
/// <param name="Accounts">By run.</param>
/// <param name="LossOfLoadEvents">Each run and period in which it shed load.</param>
/// <param name="Details">By detailed run.</param>
internal sealed record MicrogridBatchResult(
    Account[] Accounts,
    LossOfLoadEvent[] LossOfLoadEvents,
    MicrogridDetail[] Details
)
{
    /// <summary>It is null unless the batch is a rehearsal, and the microgrid's strategy learns from those.</summary>
    public Rehearsal? Rehearsal { get; init; }

    /// <summary>Each run and period in which it was without the grid.</summary>
    public IslandEvent[] IslandEvents { get; init; } = [];
}

/// <param name="Run">Within the batch.</param>
/// <param name="Period">The study's period.</param>
/// <param name="Energy">The MWh that were lost.</param>
/// <param name="Share">The part of a microgrid's load that was shed.</param>
internal readonly record struct LossOfLoadEvent(int Run, int Period, double Energy, double Share = 0);

/// <param name="Run">Within the batch.</param>
/// <param name="Period">The study's period.</param>
internal readonly record struct IslandEvent(int Run, int Period);

/// <summary>Everything that one microgrid did in one run.</summary>
/// <param name="Positions">By period.</param>
/// <param name="Dispatch">By period, and then by asset.</param>
/// <param name="DayAheadBids">By period.</param>
/// <param name="RealTimeBids">By period.</param>
/// <param name="Days">By day.</param>
internal sealed record MicrogridDetail(
    PositionRecord[] Positions,
    AssetOutput[] Dispatch,
    Block[][] DayAheadBids,
    Block[][] RealTimeBids,
    DayRecord[] Days
)
{
    public static MicrogridDetail Empty(Timeline timeline, int assets) =>
        new(
            new PositionRecord[timeline.Count],
            new AssetOutput[timeline.Count * assets],
            new Block[timeline.Count][],
            new Block[timeline.Count][],
            new DayRecord[timeline.Days.Count]
        );
}

internal readonly record struct DayRecord(double Profit, double? Markup);

internal readonly record struct AuctionRecord(Clearing Clearing, double? WholesalePrice, bool IsCongested);
