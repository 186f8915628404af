using MicrogridMarket.Assets;
using MicrogridMarket.Assets.Batteries;

namespace MicrogridMarket.Checking;

internal sealed class BatteryRule(Battery battery, double hours) : AssetRule
{
    public override RuleMemory Initial => new() { Stored = battery.InitialEnergy ?? (0.5 * battery.Capacity) };

    public override string? Check(in AssetOutput now, double input, ref RuleMemory memory)
    {
        var (charge, discharge) = now.Power < 0 ? (-now.Power, 0.0) : (0.0, now.Power);
        var (before, after) = (memory.Stored, now.Stored ?? double.NaN);
        memory.Stored = after;
        return Exceeds(charge, battery.MaxCharge) ? "it charges above max_charge"
            : Exceeds(discharge + now.Reserve, battery.MaxDischarge) ? "its discharge and reserve exceed max_discharge"
            : Differs(after, before + (hours * ((charge * battery.ChargeEfficiency) - (discharge / battery.DischargeEfficiency)))) ? "its stored energy does not follow its power"
            : Exceeds(after, battery.Capacity) ? "its stored energy exceeds capacity"
            : Exceeds(battery.MinEnergy, after) ? "its stored energy is below min_energy"
            : Exceeds(now.Reserve, battery.MaxReserve) || now.Reserve < 0 ? "its reserve is not between 0 and max_reserve"
            : Exceeds(battery.MinEnergy + (hours * (discharge + now.Reserve) / battery.DischargeEfficiency), before) ? "it lacks the energy for its reserve"
            : Differs(now.Cost, hours * battery.Cost * (charge + discharge)) ? "its cost is wrong"
            : null;
    }
}
