namespace MicrogridMarket.Assets;

/// <summary>What an asset did in one period: a row of <c>dispatch.csv</c>.</summary>
public struct AssetOutput
{
    /// <summary>
    /// MW into the microgrid. A load is negative. The operator of a heat asset sees its own output here.
    /// </summary>
    public double Power { get; set; }

    /// <summary>MW held as reserve.</summary>
    public double Reserve { get; set; }

    /// <summary>MW of heat into the microgrid.</summary>
    public double Heat { get; internal set; }

    /// <summary>MW of gas burnt.</summary>
    public double Gas { get; internal set; }

    /// <summary>MW of load that it gave up itself.</summary>
    public double LostLoad { get; internal set; }

    /// <summary>MW of load that earns the retail price, served or not.</summary>
    public double Demand { get; set; }

    /// <summary>The money that the period cost, before gas and carbon.</summary>
    public double Cost { get; set; }

    /// <summary>The kg that the period emitted, apart from gas.</summary>
    public double Emission { get; set; }

    /// <summary>MW that the weather allowed, for a wind or solar plant.</summary>
    public double? Available { get; set; }

    /// <summary>MWh in storage at the period's end, for a store.</summary>
    public double? StateOfCharge { get; set; }

    /// <summary>Whether it ran, for plant that is committed.</summary>
    public bool? On { get; set; }

    /// <summary>Whether it was out of service.</summary>
    public bool IsOut { get; internal set; }

    /// <summary>MW that were awarded to it, but that it could not take.</summary>
    internal double Spilled { get; set; }

    /// <summary>Whether it is ordered in this period to be on when its <c>start_up_hours</c> have passed.</summary>
    internal bool AnnouncesStart { get; set; }
}
