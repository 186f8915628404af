using MicrogridMarket.Bidding;

namespace MicrogridMarket.Assets;

/// <summary>
/// One asset's state in each of several runs. It hides the state's type: see <see cref="AssetOperator{TState}"/>.
/// </summary>
internal abstract class AssetRuns
{
    public abstract double Offer(int run, in AssetConditions now, OfferStack stack);

    public abstract void Deliver(int run, in AssetConditions now, ref AssetOutput output);

    public abstract double CostAtLowestOutput(int run, in AssetConditions now, bool isRealTime);

    public abstract double SurplusEnergy(int run);

    public abstract (double Low, double High)? RangeToRestoreInitialState(int run, in AssetConditions now);
}
