using MicrogridMarket.Markets;

namespace MicrogridMarket.Simulation;

/// <summary>
/// One run's totals for the whole market: a row of <c>system.csv</c>. Quantities are those of real time.
/// </summary>
public struct SystemTotals
{
    /// <summary>The system cost.</summary>
    public double Cost { get; internal set; }

    /// <summary>The rent and the penalties, less what the operator pays for the local reserve.</summary>
    public double OperatorSurplus { get; internal set; }

    /// <summary>What the operator keeps between the local prices and the grid's, on energy and reserve.</summary>
    public double CongestionRent { get; internal set; }

    /// <summary>What the grid is paid, net.</summary>
    public double GridRevenue { get; internal set; }

    /// <summary>In kg.</summary>
    public double Emission { get; internal set; }

    /// <summary>In MWh.</summary>
    public double UnservedEnergy { get; internal set; }

    /// <summary>In MW × hours.</summary>
    public double ReserveShortfall { get; internal set; }

    /// <summary>
    /// Hours in which a limit of the feeder, or of the network, separated the local prices from the grid's.
    /// </summary>
    public double CongestedHours { get; internal set; }

    /// <summary>Hours in which any load was shed.</summary>
    public double LossOfLoadHours { get; internal set; }

    /// <summary>
    /// The Herfindahl–Hirschman index of the microgrids' energy sales, up to 10,000. It is null if none sold.
    /// </summary>
    public double? Hhi { get; internal set; }

    /// <summary>The mean day-ahead energy price, over the periods that have one.</summary>
    public double? DayAheadPrice { get; internal set; }

    /// <summary>The mean real-time energy price, over the periods that have one.</summary>
    public double? RealTimePrice { get; internal set; }

    /// <summary>The mean day-ahead reserve price.</summary>
    public double DayAheadReservePrice { get; internal set; }

    /// <summary>The mean real-time reserve price.</summary>
    public double RealTimeReservePrice { get; internal set; }

    /// <summary>
    /// The energy that microgrids sold to one another, over that plus the energy that crossed the feeder.
    /// </summary>
    public readonly double? LocalShare =>
        LocalEnergy + GridEnergy > Block.Tolerance ? LocalEnergy / (LocalEnergy + GridEnergy) : null;

    /// <summary>It is null without a network.</summary>
    public NetworkTotals? Network { get; internal set; }

    /// <summary>MWh that microgrids sold to one another.</summary>
    internal double LocalEnergy { get; set; }

    /// <summary>MWh over the feeder, either way.</summary>
    internal double GridEnergy { get; set; }

    /// <summary>Whether a grid price had to be clipped to the floor or the cap.</summary>
    internal bool WasClipped { get; set; }
}
