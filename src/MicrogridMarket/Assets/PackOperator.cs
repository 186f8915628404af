using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MicrogridMarket.Bidding;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>
/// An operator that bids and dispatches a pack of runs at once, with vector instructions. Its state is one number. The
/// members are those of <see cref="AssetOperator{TState}"/>.
/// </summary>
internal abstract class PackOperator : AssetOperator
{
    public virtual double PlannedState(int period) => 0;

    public abstract Pack Offer(in RunPack runs, in ConditionsPack now, in Pack state, StackPack stack);

    public abstract void Deliver(int period, in ConditionsPack now, ref Pack state, ref OutputPack output);

    /// <summary>The same for a single run.</summary>
    public void Deliver(in AssetConditions now, ref double state, ref AssetOutput output)
    {
        Pack states = state;
        var outputs = new OutputPack(output);
        Deliver(now.Period, new ConditionsPack(now), ref states, ref outputs);
        state = states[0];
        output = outputs.Get(0);
    }

    public virtual double SurplusEnergy(double state) => 0;

    public virtual (double Low, double High)? RangeToRestoreInitialState(in AssetConditions now, double state) => null;

    public virtual Pack CostAtLowestOutput(int period, in ConditionsPack now, in Pack state) => 0;

    internal sealed override AssetRuns StartRuns(int runs, int period, Func<int, RunDraws>? draws)
    {
        var states = new Pack[Pack.CountFor(runs)];
        states.AsSpan().Fill(PlannedState(period));
        return new Runs(this, states);
    }

    private sealed class Runs(PackOperator asset, Pack[] states) : AssetRuns
    {
        // States that differ by less than this differ only by rounding.
        private const double SameState = 1e-12;

        private Span<double> ByRun => MemoryMarshal.Cast<Pack, double>(states.AsSpan());

        public override void FollowPlanTo(int period) => states.AsSpan().Fill(asset.PlannedState(period));

        public override Pack Offer(in RunPack runs, in ConditionsPack now, StackPack stack) =>
            asset.Offer(runs, now, StateOf(runs), stack);

        public override void Deliver(in RunPack runs, in ConditionsPack now, ref OutputPack output) =>
            asset.Deliver(runs.Period, now, ref StateOf(runs), ref output);

        public override void Deliver(in AssetConditions now, ref AssetOutput output) =>
            asset.Deliver(now, ref ByRun[0], ref output);

        public override Pack CostAtLowestOutput(in RunPack runs, Mask lanes, in ConditionsPack now, bool isRealTime) =>
            asset.CostAtLowestOutput(runs.Period, now, StateOf(runs));

        public override Mask HasPlannedState(in RunPack runs) =>
            Pack.Abs(StateOf(runs) - asset.PlannedState(runs.Period)) < SameState;

        public override double SurplusEnergy(int run) => asset.SurplusEnergy(ByRun[run]);

        public override (double Low, double High)? RangeToRestoreInitialState(int run, in AssetConditions now) =>
            asset.RangeToRestoreInitialState(now, ByRun[run]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ref Pack StateOf(in RunPack runs)
        {
            ref var state = ref states[runs.Index];
            ProcessorCache.FetchNext(in state);
            return ref state;
        }
    }
}
