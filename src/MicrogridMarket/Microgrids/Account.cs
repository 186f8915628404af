using MicrogridMarket.Markets;

namespace MicrogridMarket.Microgrids;

/// <summary>One microgrid's totals in one run. Revenues are positive when earned, and costs when paid.</summary>
internal struct Account
{
    public double RetailRevenue;
    public double DayAheadRevenue;
    public double RealTimeRevenue;
    public double ReserveRevenue;
    public double DeviationPenalty;
    public double OperatingCost;
    public double LostLoadCost;
    public double StorageAdjustment;

    /// <summary>Kg, with its share of the feeder's imports.</summary>
    public double Emission;

    /// <summary>MWh.</summary>
    public double UnservedEnergy;

    /// <summary>MWh.</summary>
    public double SpilledEnergy;

    /// <summary>The retail revenue forgone on load that was shed or cut, less that on load that was raised.</summary>
    public double LostRetailRevenue;

    /// <summary>MWh served.</summary>
    public double Heat;

    /// <summary>MWh.</summary>
    public double UnservedHeat;

    /// <summary>MWh.</summary>
    public double DumpedHeat;

    /// <summary>MWh burnt.</summary>
    public double Gas;

    /// <summary>A part of the operating cost.</summary>
    public double GasCost;

    /// <summary>A part of the operating cost.</summary>
    public double CarbonCost;

    /// <summary>Its part of the system cost.</summary>
    public readonly double OwnCost => OperatingCost + LostLoadCost + LostRetailRevenue - StorageAdjustment;

    /// <summary>All that it receives from the operator.</summary>
    public readonly double MarketRevenue => DayAheadRevenue + RealTimeRevenue + ReserveRevenue - DeviationPenalty;

    public readonly double Profit => RetailRevenue + MarketRevenue + StorageAdjustment - OperatingCost - LostLoadCost;

    /// <summary>Settles one period twice: the day-ahead award at its prices, and the change from it at real-time prices.</summary>
    public void Settle(in Clearing dayAhead, in Award sold, in Clearing realTime, in Award delivered, double penalty, double hours)
    {
        var change = delivered.Energy - sold.Energy;
        DayAheadRevenue += hours * sold.Energy * dayAhead.EnergyPrice.GetValueOrDefault();
        RealTimeRevenue += hours * change * realTime.EnergyPrice.GetValueOrDefault();
        ReserveRevenue += hours * ((sold.Reserve * dayAhead.ReservePrice) + ((delivered.Reserve - sold.Reserve) * realTime.ReservePrice));
        DeviationPenalty += hours * penalty * Math.Abs(change);
    }
}
