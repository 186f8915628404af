using System.Runtime.InteropServices;
using MicrogridMarket.Bidding;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>
/// An operator that dispatches a pack of runs at once, with vector instructions. Its state is one number. It offers run
/// by run, since the segments differ in number and in order. The members are those of
/// <see cref="AssetOperator{TState}"/>.
/// </summary>
internal abstract class PackOperator : AssetOperator
{
    public virtual double PlannedState(int period) => 0;

    public abstract double Offer(in AssetConditions now, double state, OfferStack stack);

    public abstract void Deliver(int period, in ConditionsPack now, ref Pack state, ref OutputPack output);

    /// <summary>The same for a single run.</summary>
    public void Deliver(in AssetConditions now, ref double state, ref AssetOutput output)
    {
        Pack states = state;
        var outputs = new OutputPack(output);
        Deliver(now.Period, new ConditionsPack(now), ref states, ref outputs);
        state = Pack.Lane(in states, 0);
        output = outputs.Get(0);
    }

    public virtual double SurplusEnergy(double state) => 0;

    public virtual (double Low, double High)? RangeToRestoreInitialState(in AssetConditions now, double state) => null;

    public virtual double CostAtLowestOutput(in AssetConditions now, double state, bool isRealTime) => 0;

    internal sealed override AssetRuns StartRuns(int runs, int period, Func<int, RunDraws>? draws)
    {
        var states = new double[Pack.CountFor(runs) * Pack.Width];
        Array.Fill(states, PlannedState(period));
        return new Runs(this, states);
    }

    private sealed class Runs(PackOperator asset, double[] states) : AssetRuns
    {
        public override double Offer(int run, in AssetConditions now, OfferStack stack) =>
            asset.Offer(now, states[run], stack);

        public override void Deliver(int run, in AssetConditions now, ref AssetOutput output) =>
            asset.Deliver(now, ref states[run], ref output);

        public override void Deliver(in RunPack runs, in ConditionsPack now, ref OutputPack output) =>
            asset.Deliver(
                runs.Period,
                now,
                ref MemoryMarshal.Cast<double, Pack>(states.AsSpan())[runs.Index],
                ref output
            );

        public override double CostAtLowestOutput(int run, in AssetConditions now, bool isRealTime) =>
            asset.CostAtLowestOutput(now, states[run], isRealTime);

        public override double SurplusEnergy(int run) => asset.SurplusEnergy(states[run]);

        public override (double Low, double High)? RangeToRestoreInitialState(int run, in AssetConditions now) =>
            asset.RangeToRestoreInitialState(now, states[run]);
    }
}
