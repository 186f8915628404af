using MicrogridMarket.Assets;
using MicrogridMarket.Assets.Storage;

namespace MicrogridMarket.Checking;

internal sealed class StoreRule(Store store, double maxReserve, double hours) : AssetRule
{
    public override RuleMemory Initial => new() { Stored = store.InitialEnergy ?? (0.5 * store.Capacity) };

    public override string? Check(in AssetOutput now, double input, ref RuleMemory memory)
    {
        var (charge, discharge) = now.Power < 0 ? (-now.Power, 0.0) : (0.0, now.Power);
        var leak = store.SelfDischarge == 0 ? 0 : (memory.Stored - store.MinEnergy) * (1 - Math.Exp(hours * Math.Log(1 - store.SelfDischarge)));
        var (before, after) = (memory.Stored - leak, now.StateOfCharge ?? double.NaN);
        memory.Stored = after;
        return Exceeds(charge, store.MaxCharge) ? "it charges above max_charge"
            : Exceeds(discharge + now.Reserve, store.MaxDischarge) ? "its discharge and reserve exceed max_discharge"
            : Differs(after, before + (hours * ((charge * store.ChargeEfficiency) - (discharge / store.DischargeEfficiency)))) ? "its stored energy does not follow its power"
            : Exceeds(after, store.Capacity) ? "its stored energy exceeds capacity"
            : Exceeds(store.MinEnergy, after) ? "its stored energy is below min_energy"
            : Exceeds(now.Reserve, maxReserve) || now.Reserve < 0 ? "its reserve is not between 0 and max_reserve"
            : Exceeds(store.MinEnergy + (hours * (discharge + now.Reserve) / store.DischargeEfficiency), before) ? "it lacks the energy for its reserve"
            : Differs(now.Cost, hours * store.Cost * (charge + discharge)) ? "its cost is wrong"
            : null;
    }
}
