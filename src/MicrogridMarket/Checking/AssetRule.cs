using MicrogridMarket.Assets;
using MicrogridMarket.Assets.Batteries;
using MicrogridMarket.Assets.Boilers;
using MicrogridMarket.Assets.Chps;
using MicrogridMarket.Assets.DemandResponses;
using MicrogridMarket.Assets.Generators;
using MicrogridMarket.Assets.HeatLoads;
using MicrogridMarket.Assets.HeatPumps;
using MicrogridMarket.Assets.HeatStores;
using MicrogridMarket.Assets.Loads;
using MicrogridMarket.Assets.PumpedHydros;
using MicrogridMarket.Assets.Renewables;
using MicrogridMarket.Assets.ShiftableLoads;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Checking;

/// <summary>
/// The limits of one kind of asset, written again from its scenario keys. A rule reads the asset's keys and its own
/// memory, and calls nothing that plans or bids, so that one mistake cannot hide in both.
/// </summary>
internal abstract class AssetRule
{
    public static AssetRule For(Asset asset, Timeline timeline) => asset switch
    {
        HeatLoad => new HeatSideRule(new LoadRule()),
        Load => new LoadRule(),
        Renewable plant => new RenewableRule(plant, timeline.Hours),
        Generator unit => new UnitRule(unit, unit.MaxReserve, unit.ReserveCost, timeline.Hours),
        Battery battery => new StoreRule(battery, battery.MaxReserve, timeline.Hours),
        DemandResponse load => new DemandResponseRule(load, timeline),
        ShiftableLoad load => new ShiftableLoadRule(load, timeline),
        PumpedHydro plant => new PumpedHydroRule(plant, timeline.Hours),
        Chp unit => new ChpRule(unit, timeline.Hours),
        Boiler boiler => new BoilerRule(boiler, timeline.Hours),
        HeatPump pump => new HeatPumpRule(pump, timeline.Hours),
        HeatStorage store => new HeatSideRule(new StoreRule(store, 0, timeline.Hours)),
        _ => throw new NotSupportedException($"The checker has no rule for {asset.GetType().Name}."),
    };

    /// <summary>The MW or MWh by which a limit may be passed.</summary>
    public virtual double Tolerance { get; set; } = Rounding.Tolerance;

    public virtual RuleMemory Initial => default;

    /// <summary>Returns the rule that a period breaks, or null.</summary>
    /// <param name="now">What the asset did.</param>
    /// <param name="input">The demand or available MW that was drawn.</param>
    /// <param name="memory">What the rule remembers of this run.</param>
    public abstract string? Check(in AssetOutput now, double input, ref RuleMemory memory);

    protected bool Exceeds(double a, double b) => Rounding.Exceeds(a, b, Tolerance);

    protected bool Differs(double a, double b) => Rounding.Differs(a, b, Tolerance);
}

internal struct RuleMemory
{
    /// <summary>The study's period that is being checked.</summary>
    public int Period;

    /// <summary>Whether the period before was an outage.</summary>
    public bool WasOut;

    /// <summary>MW in the period before, if known.</summary>
    public double? Power;

    /// <summary>MWh.</summary>
    public double Stored;

    public bool? On;

    /// <summary>How long it has been on, or off.</summary>
    public double Hours;
}
