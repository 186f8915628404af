namespace MicrogridMarket.Assets;

/// <summary>A boiler or a heat pump in a plan. Its heat enters the heat balance, eq. (P5).</summary>
internal sealed class HeaterFormulation(Heater heater, FormulationContext context) : AssetFormulation
{
    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        var horizon = context.Horizon;
        var heat = horizon.Map(t => context.IsOut(t) ? 0 : context.Model.Variable(0, heater.MaxHeat));
        return new AssetDispatch(heat) { Cost = horizon.Map(t => horizon.Hours * heater.Cost * heat[t]) };
    }
}
