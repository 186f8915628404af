namespace MicrogridMarket.Assets;

internal sealed class StoreRule(Store store, double maxReserve, CheckContext context)
    : AssetRule<StoreRule.Memory>(context)
{
    public override Memory InitialMemory() => new(store.InitialEnergy ?? (0.5 * store.Capacity));

    public override string? Check(in AssetConditions now, in AssetOutput output, ref Memory memory)
    {
        var charge = output.Power < 0 ? -output.Power : 0;
        var discharge = output.Power < 0 ? 0 : output.Power;
        var leakShare = store.SelfDischarge == 0 ? 0 : 1 - Math.Exp(Hours * Math.Log(1 - store.SelfDischarge));
        var before = memory.StateOfCharge - (leakShare * (memory.StateOfCharge - store.MinEnergy));
        var after = output.StateOfCharge ?? double.NaN;
        memory = new Memory(after);

        var netInflow = Hours * ((charge * store.ChargeEfficiency) - (discharge / store.DischargeEfficiency));
        var energyIfCalled = Hours * Math.Max(0, output.Power + output.Reserve) / store.DischargeEfficiency;
        return Exceeds(charge, store.MaxCharge) ? "it charges above max_charge"
            : Exceeds(output.Power + output.Reserve, store.MaxDischarge)
                ? "its discharge and reserve exceed max_discharge"
            : Differs(after, before + netInflow) ? "its state of charge does not follow its power"
            : Exceeds(after, store.Capacity) ? "its state of charge exceeds capacity"
            : Exceeds(store.MinEnergy, after) ? "its state of charge is below min_energy"
            : Exceeds(output.Reserve, maxReserve) || output.Reserve < 0 ? "its reserve is not between 0 and max_reserve"
            : Exceeds(store.MinEnergy + energyIfCalled, before) ? "it lacks the energy for its reserve"
            : Differs(output.Cost, Hours * store.Cost * (charge + discharge)) ? "its cost is wrong"
            : null;
    }

    /// <param name="StateOfCharge">In MWh, at the end of the period before.</param>
    internal readonly record struct Memory(double StateOfCharge);
}
