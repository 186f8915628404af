using MicrogridMarket.Statistics;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Consecutive runs that are simulated together. A run's result does not depend on the batch that it is in.
/// </summary>
/// <param name="FirstRun">From 0.</param>
/// <param name="Runs">How many.</param>
/// <param name="DetailedRuns">How many of its first runs keep every period's record.</param>
internal sealed record Batch(int FirstRun, int Runs, int DetailedRuns)
{
    /// <summary>The study's first run that counts in the statistics.</summary>
    public int FirstCountedRun { get; init; }

    /// <inheritdoc cref="RunRange.IsRehearsal"/>
    public bool IsRehearsal { get; init; }
}

/// <param name="Batch">The runs.</param>
/// <param name="System">Each run's totals.</param>
/// <param name="Microgrids">Each microgrid's results, in the order in which the operator knows them.</param>
/// <param name="Auctions">For each detailed run, each period's day-ahead and then real-time auction.</param>
internal sealed record BatchResult(
    Batch Batch,
    SystemTotals[] System,
    MicrogridBatchResult[] Microgrids,
    AuctionRecord[][] Auctions
)
{
    /// <summary>The mean time that a real-time auction took. It is for telemetry, and no result.</summary>
    public double SecondsAnAuction { get; init; }

    /// <summary>By period, over the runs that count in the statistics.</summary>
    public PeriodSums[] Periods { get; init; } = [];

    /// <summary>Each run and period in which the feeder was out.</summary>
    public IslandEvent[] FeederOutages { get; init; } = [];

    /// <summary>On a network, each run and period in which its own loads were shed.</summary>
    public LossOfLoadEvent[] NetworkShedding { get; init; } = [];

    /// <summary>On a network, like <see cref="Auctions"/>.</summary>
    public NetworkRecord[][] NetworkRecords { get; init; } = [];

    /// <summary>On a network, the sums of its <see cref="NetworkProfile"/> over the runs that count.</summary>
    public ExactMoments[] NetworkSums { get; init; } = [];

    /// <summary>In a rehearsal, the feeder's net import in MW in real time, by run and then by period.</summary>
    public double[] GridImports { get; init; } = [];

    /// <summary>How many day-ahead auctions reached the price cap, or fell short of reserve.</summary>
    public int ScarceDayAheadAuctions { get; init; }
}
