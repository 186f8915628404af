namespace MicrogridMarket.Assets;

/// <summary>When a store's plans return to its initial state of charge.</summary>
public enum Cycle
{
    /// <summary>At the end of each day.</summary>
    Day,

    /// <summary>At the end of the study, so that it carries energy from day to day.</summary>
    Study,
}
