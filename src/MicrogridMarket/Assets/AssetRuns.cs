using MicrogridMarket.Bidding;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>
/// One asset's state in each of several runs. It hides the state's type: see <see cref="AssetOperator{TState}"/>.
/// </summary>
internal abstract class AssetRuns
{
    public abstract double Offer(int run, in AssetConditions now, OfferStack stack);

    public abstract void Deliver(int run, in AssetConditions now, ref AssetOutput output);

    /// <summary>The same for a pack of runs. By default it takes them one at a time.</summary>
    public virtual void Deliver(in RunPack runs, in ConditionsPack now, ref OutputPack output)
    {
        for (var lane = 0; lane < runs.Count; lane++)
        {
            var conditions = now.Get(runs.Period, lane, runs.IslandingOf(lane));
            var own = new AssetOutput
            {
                Power = Pack.Lane(in output.Power, lane),
                Reserve = Pack.Lane(in output.Reserve, lane),
                IsOut = conditions.IsOut,
            };
            Deliver(runs.First + lane, conditions, ref own);
            output.Set(lane, own);
        }
    }

    public abstract double CostAtLowestOutput(int run, in AssetConditions now, bool isRealTime);

    public abstract double SurplusEnergy(int run);

    public abstract (double Low, double High)? RangeToRestoreInitialState(int run, in AssetConditions now);
}
