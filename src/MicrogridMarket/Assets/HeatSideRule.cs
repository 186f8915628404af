using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>Applies the rule of a load or a store to heat in place of electricity.</summary>
internal sealed class HeatSideRule<TMemory>(PackRule<TMemory> electric, CheckContext context)
    : PackRule<TMemory>(context)
{
    public override TMemory InitialMemory() => electric.InitialMemory();

    public override void Check(
        int period,
        in Pack input,
        in OutputPack output,
        ref TMemory memory,
        ref PackVerdict verdict
    )
    {
        electric.Check(period, input, output with { Power = output.Heat }, ref memory, ref verdict);
        verdict.Forbid(!(output.Power.IsEqualTo(0) & output.Gas.IsEqualTo(0)), "it cannot use electricity or gas");
    }
}
