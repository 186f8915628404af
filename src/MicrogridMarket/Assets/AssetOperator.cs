using MicrogridMarket.Bidding;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>
/// Bids and dispatches one asset around its plan, without a solver. It serves many runs at once, so all that differs
/// between runs is in the <see cref="AssetState"/>. Periods count from the study's start.
/// </summary>
internal abstract class AssetOperator
{
    /// <summary>Its state at the start of a period, if all went to plan.</summary>
    public virtual AssetState PlannedState(int period) => default;

    /// <summary>Adds its steps to the stack, and returns its power if none of them is taken.</summary>
    public abstract double Offer(int period, in AssetState state, double input, OfferStack stack);

    /// <summary>Runs it for a period at the power and reserve in <paramref name="output"/>, and fills in the rest.</summary>
    public abstract void Deliver(int period, ref AssetState state, double input, ref AssetOutput output);

    /// <summary>For a store: the range of power from which it can still end the study at its initial level.</summary>
    public virtual (double Low, double High)? RangeToRestoreInitialState(int period, in AssetState state, double input) => null;

    /// <summary>See <see cref="AssetDispatch.Headroom"/>.</summary>
    public virtual double Headroom(int period, double input, in AssetOutput output) => 0;

    /// <summary>The sum of its <see cref="AssetDispatch.EstimationCosts"/> in a period.</summary>
    public virtual double EstimationCost(int period, double input, double power) => 0;

    /// <summary>The MWh that it holds beyond its initial energy.</summary>
    public virtual double SurplusEnergy(in AssetState state) => 0;
}

/// <summary>What an asset carries from one period into the next.</summary>
/// <param name="Power">MW in the period before.</param>
/// <param name="Stored">MWh.</param>
internal record struct AssetState(double Power, double Stored)
{
    /// <summary>Whether it is out of service now. It is then not asked to offer, and delivers nothing.</summary>
    public bool IsOut { get; set; }

    /// <summary>The same for the period before.</summary>
    public bool WasOut { get; set; }
}

/// <summary>What an asset did in one period.</summary>
internal struct AssetOutput
{
    /// <summary>MW into the microgrid. The asset's operator sees its own output here: see <see cref="ConversionFactors"/>.</summary>
    public double Power;

    /// <summary>MW of heat into the microgrid.</summary>
    public double Heat;

    /// <summary>MW of gas burnt.</summary>
    public double Gas;

    /// <summary>MW of load that it gave up itself.</summary>
    public double LostLoad;

    /// <summary>MW that were awarded to it, but that it could not take. They are spilled.</summary>
    public double Spilled;

    /// <summary>MW held.</summary>
    public double Reserve;

    /// <summary>MW of load that earns the retail price, served or not.</summary>
    public double Demand;

    /// <summary>Money in the period, before gas and carbon.</summary>
    public double Cost;

    /// <summary>Kg in the period.</summary>
    public double Emission;

    /// <summary>MW that the weather allowed.</summary>
    public double? Available;

    /// <summary>MWh at the period's end.</summary>
    public double? StateOfCharge;

    public bool? On;

    public bool IsOut;
}

/// <summary>What an asset may know when it prepares its bids.</summary>
/// <param name="Timeline">The study's periods.</param>
/// <param name="Rules">The market's rules.</param>
/// <param name="Microgrid">Its owner.</param>
/// <param name="DayAheadValue">What the plan takes a MWh of its own output to be worth, by period.</param>
/// <param name="RealTimeValue">The same, as expected in real time.</param>
/// <param name="ReserveValue">What it takes a MW of reserve to be worth for an hour.</param>
/// <param name="DeviationPenalty">For each MWh by which its own output leaves the plan.</param>
internal sealed record OperatingContext(
    Timeline Timeline, MarketRules Rules, Microgrid Microgrid, double[] DayAheadValue, double[] RealTimeValue, double[] ReserveValue, double DeviationPenalty)
{
    /// <summary>The MW or MWh by which it may pass a limit, as a schedule with rounded figures does.</summary>
    public double Tolerance { get; init; } = 1e-7;
}
