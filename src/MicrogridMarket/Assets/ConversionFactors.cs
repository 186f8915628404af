namespace MicrogridMarket.Assets;

/// <summary>
/// An asset plans and offers in its own output: electricity, or heat if it makes no electricity. These are the MW
/// that each MW of that output gives to the microgrid, and the gas that it burns.
/// </summary>
internal readonly record struct ConversionFactors(double Power, double Heat, double Gas)
{
    public static ConversionFactors Electric => new(1, 0, 0);

    public static ConversionFactors HeatOnly => new(0, 1, 0);

    /// <summary>Fills in the electricity, heat and gas that some MW of its own output come to.</summary>
    public void Apply(double ownOutput, ref AssetOutput output)
    {
        output.Power = Power * ownOutput;
        output.Heat = Heat * ownOutput;
        output.Gas = Gas * ownOutput;
    }

    /// <summary>The same for a pack of runs, whose power is their own output so far.</summary>
    public void Apply(ref OutputPack output)
    {
        output.Heat = Heat * output.Power;
        output.Gas = Gas * output.Power;
        output.Power = Power * output.Power;
    }

    /// <summary>A dispatch as the balance of electricity sees it.</summary>
    public AssetDispatch ElectricPart(AssetDispatch own)
    {
        var factor = Power;
        if (factor == 1)
        {
            return own;
        }

        return new AssetDispatch(Array.ConvertAll(own.Power, output => factor * output))
        {
            ExtraWithdrawal = Array.ConvertAll(own.Power, output => -factor * output),
            Cost = own.Cost,
            Emission = own.Emission,
        };
    }
}
