namespace MicrogridMarket.Markets;

/// <summary>How a community prices its members' metered energy.</summary>
public enum CommunityPricing
{
    /// <summary>Local trade is priced halfway between the grid's import and export prices.</summary>
    MidMarket,

    /// <summary>Prices fall from the import price to the export price as local supply rises to local demand.</summary>
    SupplyDemandRatio,

    /// <summary>Buyers share the import bill, and sellers the export revenue. Local trade is free.</summary>
    BillSharing,
}
