using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>Eq. (B2): in real time, leaving the day-ahead award costs a penalty in either direction.</summary>
/// <param name="penalty">Per MWh.</param>
internal sealed class DeviationStep(double penalty) : BidStep
{
    /// <summary>
    /// For a microgrid that takes part only day-ahead. It keeps to its award at any price that the market allows.
    /// </summary>
    public static DeviationStep KeepToAward { get; } = new(double.MaxValue);

    public override void Apply(BidDraft draft)
    {
        foreach (ref var block in draft.Blocks)
        {
            var isFlexibleEnergy = !block.IsFirm & (block.Cost < Block.None);
            block.Price += Pack.OnlyWhere(isFlexibleEnergy, block.IsSale ? penalty : -penalty);
        }
    }
}
