namespace MicrogridMarket.Assets;

/// <summary>
/// An asset plans and offers in its own output: electricity, or heat if it makes no electricity. These are the MW
/// that each MW of that output gives to the microgrid, and the gas that it burns.
/// </summary>
internal readonly record struct ConversionFactors(double Power, double Heat, double Gas)
{
    public static ConversionFactors Electric => new(1, 0, 0);

    public static ConversionFactors HeatOnly => new(0, 1, 0);

    /// <summary>A dispatch as the balance of electricity sees it.</summary>
    public AssetDispatch ElectricPart(AssetDispatch own)
    {
        var share = Power;
        return share == 1 ? own : new AssetDispatch(Array.ConvertAll(own.Power, output => share * output))
        {
            Floor = (new double[own.Power.Length], Array.ConvertAll(own.Power, output => -share * output)),
            Cost = own.Cost,
            Emission = own.Emission,
        };
    }
}
