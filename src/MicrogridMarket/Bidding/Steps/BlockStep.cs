using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;
using static MicrogridMarket.Vectors.Pack;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Writes the segments as blocks at their true cost. A flexible segment that straddles the day-ahead award becomes two
/// blocks, since rules and penalties treat a contracted MW differently from a further one.
/// </summary>
internal sealed class BlockStep : BidStep
{
    public override void Apply(BidDraft draft)
    {
        var segments = draft.Segments;
        var blocks = draft.RoomForBlocks(2 * segments.Length);
        var count = 0;
        var position = draft.LowestPosition;
        for (var k = 0; k < segments.Length; k++)
        {
            ref var segment = ref segments[k];
            var isBuy = k < draft.FirstSale;
            position += segment.SelfSupplied;
            var isFlexibleEnergy = !segment.Tags.IsFirm & (segment.Price < Block.None);
            var contracted = OnlyWhere(isFlexibleEnergy, ContractedPart(segment.Size, draft.Contracted - position));
            count += TryWrite(ref blocks[count], segment, contracted, isBuy, isSale: false) ? 1 : 0;
            count += TryWrite(ref blocks[count], segment, segment.Size - contracted, isBuy, isSale: true) ? 1 : 0;
            position += segment.Size;
        }

        draft.KeepBlocks(count);
    }

    /// <summary>
    /// The MW of a segment that lie below the day-ahead award. A remainder within the tolerance is not split off.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pack ContractedPart(Pack size, Pack distanceToAward)
    {
        var part = Min(size, distanceToAward);
        return OnlyWhere(part > Block.Tolerance, Where(size - part <= Block.Tolerance, size, part));
    }

    /// <summary>It returns false if no run has a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryWrite(
        ref DraftBlockPack block,
        in SegmentPack segment,
        Pack quantity,
        bool isBuy,
        bool isSale
    )
    {
        var hasBlock = quantity > Block.Tolerance;
        if (!hasBlock.Any)
        {
            return false;
        }

        block.Quantity = OnlyWhere(hasBlock, quantity);
        block.Price = segment.Price;
        block.ReservePrice = segment.ReservePrice;
        block.IsFirm = segment.Tags.IsFirm & (segment.Price < Block.None);
        block.IsBuy = isBuy;
        block.IsSale = isSale;
        block.Cost = segment.Price;
        block.ReserveFactor = segment.ReserveFactor;
        block.Tags = segment.Tags;
        return true;
    }
}
