using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>An asset that can break down.</summary>
public abstract record Equipment : Asset
{
    [Key("Forced outages. Runs sample them; plans do not foresee them.", Default = "none")]
    public Outage? Outage { get; init; }

    internal override bool IsExcludedForOutageRisk(int period) => Outage is not null && Outage.LeavesOut(period);
}
