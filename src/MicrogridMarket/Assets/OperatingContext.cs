using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>What an asset may know when it prepares its bids. Arrays are by the study's period.</summary>
public sealed class OperatingContext
{
    // A run may pass a limit by this many MW or MWh, for rounding.
    private const double RoundingTolerance = 1e-7;

    private readonly Lock gate = new();
    private (Asset Asset, AssetPlan Plan, object Value)? table;

    internal OperatingContext(MarketSetup setup)
    {
        Timeline = setup.Timeline;
        Rules = setup.Market;
        DayAheadValue = RealTimeValue = ReserveValue = new double[Timeline.Count];
    }

    /// <summary>The study's periods.</summary>
    public Timeline Timeline { get; }

    /// <summary>The market's rules.</summary>
    public MarketRules Rules { get; }

    /// <summary>What its owner earns on a MWh of load.</summary>
    public Series RetailPrice { get; internal init; } = 0;

    /// <summary>What losing a MWh of load costs its owner.</summary>
    public Series SheddingCost { get; internal init; } = 0;

    /// <summary>The marginal value of a MWh of its output in the plan.</summary>
    public IReadOnlyList<double> DayAheadValue { get; internal init; }

    /// <summary>The same, as expected in real time.</summary>
    public IReadOnlyList<double> RealTimeValue { get; internal init; }

    /// <summary>The marginal value of a MW of reserve for an hour.</summary>
    public IReadOnlyList<double> ReserveValue { get; internal init; }

    /// <summary>The penalty on each MWh by which its own output leaves the plan.</summary>
    internal double DeviationPenalty { get; init; }

    /// <summary>For a store at risk of a shortage, the <see cref="NeededLevels"/> of period after period.</summary>
    internal double[] NeededEnergy { get; init; } = [];

    /// <summary>What losing a MWh of its kind of output would cost.</summary>
    internal double ScarcityPrice { get; init; }

    /// <summary>See <see cref="MarketRules.StorageDeficitPrice"/>.</summary>
    internal double StorageDeficitPrice { get; init; }

    /// <summary>The value of a MWh of its own demand, without any retail price.</summary>
    internal double LostLoadCost { get; init; }

    /// <summary>For a battery, while the feeder is out. It is null if that never is.</summary>
    internal IslandOutlook? WithNeighbours { get; init; }

    /// <summary>The same while its microgrid's connection is out.</summary>
    internal IslandOutlook? Alone { get; init; }

    /// <summary>
    /// For a battery under <c>ride_through_hours</c>: the least state of charge after a period, given that period and
    /// how many the microgrid has been islanded for.
    /// </summary>
    internal Func<int, int, double>? RideThroughFloor { get; init; }

    /// <summary>Whether it may leave its planned commitment.</summary>
    internal bool IsResponsive { get; init; }

    /// <summary>The further MW that its microgrid's plan could import.</summary>
    internal double[] SpareImport { get; init; } = [];

    /// <summary>
    /// Whether the plan's other plant lacks the capacity to replace the heat from some MW of its output in a period.
    /// </summary>
    internal Func<int, double, bool> NeedsHeatFrom { get; init; } = (_, _) => false;

    /// <summary>
    /// The MW or MWh by which it may pass a limit. A schedule with rounded figures needs more than a run.
    /// </summary>
    internal double Tolerance { get; init; } = RoundingTolerance;

    /// <summary>
    /// Makes an asset's one large table, which all its operators with this context and plan then only read.
    /// </summary>
    internal T Once<T>(Asset asset, AssetPlan plan, Func<T> make)
        where T : class
    {
        lock (gate)
        {
            // A user's own asset may hand its context to several of ours.
            if (!ReferenceEquals(table?.Asset, asset) || !ReferenceEquals(table?.Plan, plan))
            {
                table = (asset, plan, make());
            }

            return (T)table!.Value.Value;
        }
    }
}
