using System.Diagnostics.CodeAnalysis;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Collects one period's offer segments from a microgrid's assets in one run. Each segment's prices are moved just far
/// enough for its planned use to win at the expected prices. That move is the segment's opportunity cost.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "An offer stack is the field's term for offers in merit order.")]
public sealed class OfferStack
{
    internal OfferStack(StackPack stacks) => Stacks = stacks;

    /// <summary>False in the day-ahead market.</summary>
    public bool IsRealTime => Stacks.IsRealTime;

    /// <summary>The plan's marginal value of a MWh in this period.</summary>
    public double EnergyValue => Stacks.EnergyValue;

    /// <summary>The plan's marginal value of a MW of reserve for an hour.</summary>
    public double ReserveValue => Stacks.ReserveValue;

    /// <summary>The stacks of its pack of runs, of which only this run's is open.</summary>
    internal StackPack Stacks { get; }

    /// <summary>Declares MW of the asset's load that are served unless they are shed.</summary>
    public void AddFirmLoad(double power) => Stacks.AddFirmLoad(power);

    /// <summary>Declares MW of the asset's output that cannot be turned down, and so can only be spilled.</summary>
    public void AddMustRun(double power) => Stacks.AddMustRun(power);

    /// <summary>Offers a range of the asset's output. An empty range adds nothing.</summary>
    /// <param name="from">Its lower end, in MW.</param>
    /// <param name="to">Its upper end.</param>
    /// <param name="price">
    /// The marginal cost per MWh at the lower end, or <see cref="Block.None"/> for reserve only.
    /// </param>
    /// <param name="planned">What the plan wants. The range is cut into segments where that changes.</param>
    /// <param name="slope">How fast the marginal cost rises, per MW.</param>
    public void Add(double from, double to, double price, in PlannedDispatch planned, double slope = 0)
    {
        if (to - from > Block.Tolerance)
        {
            Stacks.Add(from, to, price, new PlannedPack(planned), slope);
        }
    }
}
