using MicrogridMarket.Bidding;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>
/// Bids and dispatches one asset around its plan, without a solver. Derive from <see cref="AssetOperator{TState}"/>.
/// </summary>
public abstract class AssetOperator
{
    /// <summary>It is null unless the asset may leave its planned commitment.</summary>
    internal virtual CommitmentRules? CommitmentRules => null;

    /// <summary>What it expects to earn after a period, from the commitment that the period leaves.</summary>
    internal virtual double ValueAfter(int period, CommitmentState state, bool isRealTime) => 0;

    /// <summary>The same in some runs of a pack.</summary>
    internal virtual Pack ValueAfter(int period, in CommitmentPack states, Mask runs, bool isRealTime)
    {
        Pack value = 0;
        foreach (var lane in runs)
        {
            Pack.Lane(ref value, lane) = ValueAfter(period, states.Get(lane), isRealTime);
        }

        return value;
    }

    /// <summary>The expected gain from ordering a start that needs notice.</summary>
    internal virtual double GainFromOrder(int period, in PriceSurprise surprise) => 0;

    /// <summary>The MW that count towards the microgrid's headroom, eq. (P6).</summary>
    internal virtual double Headroom(in AssetConditions now, in AssetOutput output) => 0;

    /// <summary>The cost of eq. (R2) in a period, at a scheduled power.</summary>
    internal virtual double EstimationCost(in AssetConditions now, double power) => 0;

    /// <summary>Starts some runs, each from the planned state at the start of a period.</summary>
    internal abstract AssetRuns StartRuns(int runs, int period, Func<int, RunDraws>? draws);
}

/// <summary>
/// Bids and dispatches one asset around its plan, without a solver. One operator serves many runs at once, so all that
/// differs between runs must be in the state.
/// </summary>
/// <typeparam name="TState">What it carries from one period into the next, or <see cref="NoState"/>.</typeparam>
public abstract class AssetOperator<TState> : AssetOperator
{
    /// <summary>
    /// A new copy of its state at the start of a period, if all went to plan. Runs start from that of period 0.
    /// </summary>
    public virtual TState PlannedState(int period) => default!;

    /// <summary>
    /// Adds the segments of its offer to the stack. Every mix of them must be deliverable from this state. It is not
    /// called during an outage.
    /// </summary>
    /// <returns>Its MW if no segment is taken.</returns>
    public abstract double Offer(in AssetConditions now, in TState state, OfferStack stack);

    /// <summary>
    /// Runs it for a period at the power and the reserve in the output. It fills in the rest, and updates the state.
    /// </summary>
    public abstract void Deliver(in AssetConditions now, ref TState state, ref AssetOutput output);

    /// <summary>
    /// The MWh that it could deliver from what it stores beyond its initial energy. For a deficit, they are minus the
    /// MWh that would refill it. The accounts value them when a run ends.
    /// </summary>
    public virtual double SurplusEnergy(in TState state) => 0;

    /// <summary>
    /// For a store: the range of MW from which it can still end the study at its initial state of charge.
    /// </summary>
    internal virtual (double Low, double High)? RangeToRestoreInitialState(in AssetConditions now, in TState state) =>
        null;

    /// <summary>
    /// What a period in the given commitment costs if no segment is taken, with any switch and any water that it uses.
    /// It is infinite if its output or its water rules out that commitment.
    /// </summary>
    internal virtual double CostAtLowestOutput(in AssetConditions now, in TState state, bool isRealTime) => 0;

    /// <summary>For an asset that draws its own random numbers: its state at the start of a run.</summary>
    internal virtual TState InitialState(RunDraws draws) => PlannedState(period: 0);

    internal sealed override AssetRuns StartRuns(int runs, int period, Func<int, RunDraws>? draws)
    {
        var states = new TState[runs];
        for (var run = 0; run < runs; run++)
        {
            states[run] = draws is null ? PlannedState(period) : InitialState(draws(run));
        }

        return new Runs(this, states);
    }

    private sealed class Runs(AssetOperator<TState> asset, TState[] states) : AssetRuns
    {
        public override void FollowPlanTo(int period)
        {
            for (var run = 0; run < states.Length; run++)
            {
                states[run] = asset.PlannedState(period);
            }
        }

        public override Pack Offer(in RunPack runs, in ConditionsPack now, StackPack stack)
        {
            var offering = stack.Runs;
            var first = stack.Segments.Count;
            Pack lowest = 0;
            foreach (var lane in offering)
            {
                stack.Open(lane, first);
                Pack.Lane(ref lowest, lane) = asset.Offer(
                    now.Get(runs, lane),
                    states[runs.First + lane],
                    stack.OfOneRun
                );
            }

            stack.Reopen(offering);
            return lowest;
        }

        public override void Deliver(in RunPack runs, in ConditionsPack now, ref OutputPack output)
        {
            for (var lane = 0; lane < runs.Count; lane++)
            {
                var conditions = now.Get(runs, lane);
                var own = new AssetOutput
                {
                    Power = output.Power[lane],
                    Reserve = output.Reserve[lane],
                    IsOut = conditions.IsOut,
                };
                asset.Deliver(conditions, ref states[runs.First + lane], ref own);
                output.Set(lane, own);
            }
        }

        public override void Deliver(in AssetConditions now, ref AssetOutput output) =>
            asset.Deliver(now, ref states[0], ref output);

        public override Pack CostAtLowestOutput(in RunPack runs, Mask lanes, in ConditionsPack now, bool isRealTime)
        {
            Pack cost = 0;
            foreach (var lane in lanes)
            {
                Pack.Lane(ref cost, lane) = asset.CostAtLowestOutput(
                    now.Get(runs, lane),
                    states[runs.First + lane],
                    isRealTime
                );
            }

            return cost;
        }

        public override double SurplusEnergy(int run) => asset.SurplusEnergy(states[run]);

        public override (double Low, double High)? RangeToRestoreInitialState(int run, in AssetConditions now) =>
            asset.RangeToRestoreInitialState(now, states[run]);
    }
}

/// <summary>The state of an operator, or the memory of a rule, that needs none.</summary>
public readonly struct NoState;
