using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

internal sealed class StoreRule(Store store, double maxReserve, CheckContext context)
    : PackRule<StoreRule.Memory>(context)
{
    private readonly double leakShare =
        store.SelfDischarge == 0 ? 0 : 1 - Math.Exp(context.Timeline.Hours * Math.Log(1 - store.SelfDischarge));

    /// <summary>In MWh.</summary>
    public double InitialEnergy => store.InitialEnergy ?? (0.5 * store.Capacity);

    public override Memory InitialMemory() => new(InitialEnergy);

    public override void Check(
        int period,
        in Pack input,
        in OutputPack output,
        ref Memory memory,
        ref PackVerdict verdict
    )
    {
        var charge = Pack.Where(output.Power < 0, -output.Power, 0);
        var discharge = Pack.Where(output.Power < 0, 0, output.Power);
        var before = memory.StateOfCharge - (leakShare * (memory.StateOfCharge - store.MinEnergy));
        var after = output.StateOfCharge;
        memory = new Memory(after);

        var netInflow = Hours * ((charge * store.ChargeEfficiency) - (discharge / store.DischargeEfficiency));
        var ifCalled = output.Power + output.Reserve;
        var energyIfCalled = Hours * Pack.Max(0, ifCalled) / store.DischargeEfficiency;
        verdict.Forbid(Exceeds(charge, store.MaxCharge), "it charges above max_charge");
        verdict.Forbid(Exceeds(ifCalled, store.MaxDischarge), "its discharge and reserve exceed max_discharge");
        verdict.Forbid(Differs(after, before + netInflow), "its state of charge does not follow its power");
        verdict.Forbid(Exceeds(after, store.Capacity), "its state of charge exceeds capacity");
        verdict.Forbid(Exceeds(store.MinEnergy, after), "its state of charge is below min_energy");
        verdict.Forbid(
            Exceeds(output.Reserve, maxReserve) | (output.Reserve < 0),
            "its reserve is not between 0 and max_reserve"
        );
        verdict.Forbid(Exceeds(store.MinEnergy + energyIfCalled, before), "it lacks the energy for its reserve");
        verdict.Forbid(Differs(output.Cost, Hours * store.Cost * (charge + discharge)), "its cost is wrong");
    }

    /// <param name="StateOfCharge">In MWh, at the end of the period before.</param>
    internal readonly record struct Memory(Pack StateOfCharge);
}
