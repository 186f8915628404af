using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>An asset that can break down.</summary>
internal abstract record Equipment : Asset
{
    [Key("Forced outages. Runs sample them; plans do not foresee them.", Default = "none")]
    public Outage? Outage { get; init; }

    /// <summary>Whether it is so likely to be out in one of the study's periods that it is not used at all.</summary>
    public bool IsLeftOut(int period) => Outage is not null && Outage.LeavesOut(period);
}
