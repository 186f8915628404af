using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Markets;

/// <summary>The wholesale grid at the far end of the shared feeder.</summary>
public sealed record Grid : ScenarioPart
{
    [Key("The most that the feeder brings in.", Unit = "MW", Min = 0, Default = "no limit")]
    public Series? ImportLimit { get; init; }

    [Key(
        "The most that the feeder takes out, counting the reserve sold to the grid.",
        Unit = "MW",
        Min = 0,
        Default = "no limit"
    )]
    public Series? ExportLimit { get; init; }

    [Key("Added to the wholesale price of imports.", Unit = "per MWh", Min = 0)]
    public Series ImportFee { get; init; } = 0;

    [Key("Taken off the wholesale price of exports.", Unit = "per MWh", Min = 0)]
    public Series ExportFee { get; init; } = 0;

    [Key("The wholesale price in the day-ahead market.", Unit = "per MWh")]
    public required UncertainSeries DayAheadPrice { get; init; }

    [Key("The wholesale price in real time.", Unit = "per MWh", Default = "the run's day-ahead price")]
    public UncertainSeries? RealTimePrice { get; init; }

    [Key(
        "Adds a multiple of the gas price to the energy prices, which then give only the rest.",
        Default = "they do not"
    )]
    public GasLink? FollowsGas { get; init; }

    [Key(
        "What the grid pays for reserve, in both markets.",
        Unit = "per MW per hour",
        Min = 0,
        Default = "it buys none"
    )]
    public UncertainSeries? ReservePrice { get; init; }

    [Key("The emission of imported energy.", Unit = "kg per MWh", Min = 0)]
    public Series Emission { get; init; } = 0;

    [Key("Outages of the feeder, in which the microgrids go on trading as an island.", Default = "none")]
    public Outage? Outage { get; init; }

    /// <summary>Whether it always sells any amount.</summary>
    internal bool NeverRunsShort => ImportLimit is null && Outage is null;

    internal bool HasFees => ImportFee.Highest > 0 || ExportFee.Highest > 0;

    /// <summary>Whether it buys and sells any amount at the wholesale price.</summary>
    internal bool IsFrictionless => NeverRunsShort && ExportLimit is null && !HasFees;
}
