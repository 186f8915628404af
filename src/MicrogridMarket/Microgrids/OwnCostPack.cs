using MicrogridMarket.Vectors;
using static MicrogridMarket.Vectors.Pack;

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
        account.RetailRevenue = Lane(in RetailRevenue, lane);
        account.LostRetailRevenue = Lane(in LostRetailRevenue, lane);
        account.OperatingCost = Lane(in OperatingCost, lane);
        account.CarbonCost = Lane(in CarbonCost, lane);
        account.LostLoadCost = Lane(in LostLoadCost, lane);
        account.Emission = Lane(in Emission, lane);
        account.UnservedEnergy = Lane(in UnservedEnergy, lane);
        account.SpilledEnergy = Lane(in SpilledEnergy, lane);
        account.DemandCharge = Lane(in DemandCharge, lane);
        account.PeakImport = Lane(in PeakImport, lane);
        account.Heat = Lane(in Heat, lane);
        account.UnservedHeat = Lane(in UnservedHeat, lane);
        account.DumpedHeat = Lane(in DumpedHeat, lane);
        account.Gas = Lane(in Gas, lane);
        account.GasCost = Lane(in GasCost, lane);
    }
}
