using MicrogridMarket.Bidding;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>
/// One asset's state in each of several runs. It hides the state's type, and whether the operator takes a pack of runs
/// at once, as a <see cref="PackOperator"/>, or one at a time, as an <see cref="AssetOperator{TState}"/>.
/// </summary>
internal abstract class AssetRuns
{
    /// <summary>Gives every run the planned state at the start of a period.</summary>
    public abstract void FollowPlanTo(int period);

    /// <summary>Offers in the runs whose stacks are open. What it returns for the others has no meaning.</summary>
    public abstract Pack Offer(in RunPack runs, in ConditionsPack now, StackPack stack);

    public abstract void Deliver(in RunPack runs, in ConditionsPack now, ref OutputPack output);

    /// <summary>The same where there is only one run.</summary>
    public abstract void Deliver(in AssetConditions now, ref AssetOutput output);

    /// <summary>What it returns outside the given lanes has no meaning.</summary>
    public abstract Pack CostAtLowestOutput(in RunPack runs, Mask lanes, in ConditionsPack now, bool isRealTime);

    /// <summary>Where its state is known to be the planned one.</summary>
    public virtual Mask HasPlannedState(in RunPack runs) => default;

    public abstract double SurplusEnergy(int run);

    public abstract (double Low, double High)? RangeToRestoreInitialState(int run, in AssetConditions now);
}
