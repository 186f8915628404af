namespace MicrogridMarket.Markets;

/// <summary>Whether units may leave their planned commitment.</summary>
public enum Commitment
{
    /// <summary>Units are on or off as planned, apart from outages.</summary>
    Planned,

    /// <summary>In each auction, the operator may take a microgrid's offer to start or stop a unit.</summary>
    Responsive,
}
