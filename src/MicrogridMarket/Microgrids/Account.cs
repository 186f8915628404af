using MicrogridMarket.Markets;

namespace MicrogridMarket.Microgrids;

/// <summary>
/// One microgrid's totals in one run: a row of <c>runs.csv</c>. Revenues are positive when earned, and costs when paid.
/// </summary>
public struct Account
{
    /// <summary>The revenues and the storage adjustment, less the penalty and the costs.</summary>
    public readonly double Profit =>
        RetailRevenue + MarketRevenue + StorageAdjustment - OperatingCost - LostLoadCost - DemandCharge;

    /// <summary>Earned on the load that is served.</summary>
    public double RetailRevenue { get; internal set; }

    /// <summary>For day-ahead energy. It is negative for a purchase.</summary>
    public double DayAheadRevenue { get; internal set; }

    /// <summary>For the real-time change in energy.</summary>
    public double RealTimeRevenue { get; internal set; }

    /// <summary>For reserve, in both markets.</summary>
    public double ReserveRevenue { get; internal set; }

    /// <summary>
    /// For switches, and with <c>market.make_whole</c> for planned days, that the prices alone would not reward.
    /// </summary>
    public double MakeWhole { get; internal set; }

    /// <summary>Paid on the real-time change in energy.</summary>
    public double DeviationPenalty { get; internal set; }

    /// <summary>What its assets cost to run, with gas and carbon.</summary>
    public double OperatingCost { get; internal set; }

    /// <summary>Unserved load and heat, at their values.</summary>
    public double LostLoadCost { get; internal set; }

    /// <summary>Paid on its highest import in each billing period.</summary>
    public double DemandCharge { get; internal set; }

    /// <summary>The value of the energy left in storage, beyond the initial energy.</summary>
    public double StorageAdjustment { get; internal set; }

    /// <summary>In kg, with its share of the feeder's imports.</summary>
    public double Emission { get; internal set; }

    /// <summary>MWh of load that were not served.</summary>
    public double UnservedEnergy { get; internal set; }

    /// <summary>MWh of output that were thrown away.</summary>
    public double SpilledEnergy { get; internal set; }

    /// <summary>MWh of heat that were served.</summary>
    public double Heat { get; internal set; }

    /// <summary>MWh of heat that were not served.</summary>
    public double UnservedHeat { get; internal set; }

    /// <summary>MWh of heat that were thrown away.</summary>
    public double DumpedHeat { get; internal set; }

    /// <summary>MWh of gas that were burnt.</summary>
    public double Gas { get; internal set; }

    /// <summary>The part of the operating cost that is for gas.</summary>
    public double GasCost { get; internal set; }

    /// <summary>The part of the operating cost that is for carbon.</summary>
    public double CarbonCost { get; internal set; }

    /// <summary>The retail revenue forgone on load that was shed or cut, less that on load that was raised.</summary>
    internal double LostRetailRevenue { get; set; }

    /// <summary>The part of its make-whole payments that is for planned days.</summary>
    internal double CommitmentPayment { get; set; }

    /// <summary>Under a demand charge, its highest import so far in the billing period, in MW.</summary>
    internal double PeakImport { get; set; }

    /// <summary>Its part of the system cost.</summary>
    internal readonly double OwnCost =>
        OperatingCost + LostLoadCost + LostRetailRevenue + DemandCharge - StorageAdjustment;

    /// <summary>All that it receives from the operator.</summary>
    internal readonly double MarketRevenue =>
        DayAheadRevenue + RealTimeRevenue + ReserveRevenue + MakeWhole - DeviationPenalty;

    /// <summary>Takes the sum of its payments so far.</summary>
    internal void SetReceipts(in Payment total)
    {
        DayAheadRevenue = total.DayAheadEnergy;
        RealTimeRevenue = total.RealTimeEnergy;
        ReserveRevenue = total.Reserve;
        MakeWhole = total.MakeWhole;
        DeviationPenalty = total.DeviationPenalty;
    }
}
