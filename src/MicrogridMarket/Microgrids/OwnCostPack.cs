using MicrogridMarket.Vectors;

namespace MicrogridMarket.Microgrids;

/// <summary>The totals of an <see cref="Account"/> that need no market, for each run of a pack.</summary>
internal struct OwnCostPack
{
    public Pack RetailRevenue;
    public Pack LostRetailRevenue;
    public Pack OperatingCost;
    public Pack CarbonCost;
    public Pack LostLoadCost;
    public Pack Emission;
    public Pack UnservedEnergy;
    public Pack SpilledEnergy;
    public Pack DemandCharge;
    public Pack PeakImport;
    public Pack Heat;
    public Pack UnservedHeat;
    public Pack DumpedHeat;
    public Pack Gas;
    public Pack GasCost;

    /// <summary>Puts one run's totals into its account.</summary>
    public readonly void CopyTo(int lane, ref Account account)
    {
        account.RetailRevenue = RetailRevenue[lane];
        account.LostRetailRevenue = LostRetailRevenue[lane];
        account.OperatingCost = OperatingCost[lane];
        account.CarbonCost = CarbonCost[lane];
        account.LostLoadCost = LostLoadCost[lane];
        account.Emission = Emission[lane];
        account.UnservedEnergy = UnservedEnergy[lane];
        account.SpilledEnergy = SpilledEnergy[lane];
        account.DemandCharge = DemandCharge[lane];
        account.PeakImport = PeakImport[lane];
        account.Heat = Heat[lane];
        account.UnservedHeat = UnservedHeat[lane];
        account.DumpedHeat = DumpedHeat[lane];
        account.Gas = Gas[lane];
        account.GasCost = GasCost[lane];
    }
}
