namespace MicrogridMarket.Simulation;

/// <summary>One run's totals for the market as a whole. Quantities are physical, that is, from real time.</summary>
internal struct SystemTotals
{
    public double Cost;

    /// <summary>The rent, plus the penalties, less what the operator pays for the local reserve.</summary>
    public double OperatorSurplus;

    /// <summary>What the operator keeps from the gap between local prices and the grid's, on energy and reserve.</summary>
    public double CongestionRent;

    /// <summary>What the grid is paid, net.</summary>
    public double GridRevenue;

    /// <summary>Kg.</summary>
    public double Emission;

    /// <summary>MWh.</summary>
    public double UnservedEnergy;

    /// <summary>MW × hours.</summary>
    public double ReserveShortfall;

    /// <summary>Hours in which a limit of the feeder parted local prices from the grid's.</summary>
    public double CongestedHours;

    /// <summary>Hours in which any microgrid shed load.</summary>
    public double LossOfLoadHours;

    /// <summary>MWh that microgrids sold to one another.</summary>
    public double LocalEnergy;

    /// <summary>MWh over the feeder, either way.</summary>
    public double GridEnergy;

    /// <summary>The Herfindahl–Hirschman index of the microgrids' energy sales, up to 10,000; null if none sold.</summary>
    public double? Hhi;

    /// <summary>Means over the periods that have a price.</summary>
    public double? DayAheadPrice;
    public double? RealTimePrice;
    public double DayAheadReservePrice;
    public double RealTimeReservePrice;

    /// <summary>Whether a grid price had to be clipped to the floor or the cap.</summary>
    public bool WasClipped;

    public readonly double? LocalShare => LocalEnergy + GridEnergy > 1e-9 ? LocalEnergy / (LocalEnergy + GridEnergy) : null;
}
