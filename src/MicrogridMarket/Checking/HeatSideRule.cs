using MicrogridMarket.Assets;

namespace MicrogridMarket.Checking;

/// <summary>Applies the rule of a load or a store to heat in place of electricity.</summary>
internal sealed class HeatSideRule(AssetRule inner) : AssetRule
{
    public override double Tolerance { get => inner.Tolerance; set => inner.Tolerance = value; }

    public override RuleMemory Initial => inner.Initial;

    public override string? Check(in AssetOutput now, double input, ref RuleMemory memory) =>
        inner.Check(now with { Power = now.Heat }, input, ref memory) ?? (now.Power != 0 || now.Gas != 0 ? "it cannot use electricity or gas" : null);
}
