using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Writes the segments as blocks at their true cost. A flexible segment that straddles the day-ahead award becomes two
/// blocks, since rules and penalties treat a contracted MW differently from a further one.
/// </summary>
internal sealed class BlockStep : BidStep
{
    public override void Apply(BidDraft draft)
    {
        var segments = draft.Stack.Segments;
        draft.MakeRoomForNotes(2 * segments.Length);
        var writer = new Writer(draft.Sheet, draft.Notes);
        var position = draft.LowestPosition;
        for (var k = 0; k < segments.Length; k++)
        {
            ref var segment = ref segments[k];
            var isBuy = k < draft.FirstSale;
            position += isBuy ? segment.SelfSupplied : 0;
            var isFlexibleEnergy = !segment.IsFirm && segment.Price < Block.None;
            var contracted = isFlexibleEnergy ? ContractedPart(segment.Size, draft.Contracted - position) : 0;
            writer.Add(segment, contracted, isBuy, isSale: false, isFlexibleEnergy);
            writer.Add(segment, segment.Size - contracted, isBuy, isSale: true, isFlexibleEnergy);
            position += segment.Size;
        }
    }

    /// <summary>
    /// The MW of a segment that lie below the day-ahead award. A remainder within the tolerance is not split off.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ContractedPart(double size, double distanceToAward)
    {
        var part = double.MinNative(size, double.MaxNative(0, distanceToAward));
        return part <= Block.Tolerance ? 0
            : size - part <= Block.Tolerance ? size
            : part;
    }

    /// <summary>Keeps the blocks and their notes in step.</summary>
    private ref struct Writer(BidSheet sheet, Span<BlockNote> notes)
    {
        private readonly Span<BlockNote> notes = notes;
        private int count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Segment segment, double quantity, bool isBuy, bool isSale, bool isFlexibleEnergy)
        {
            if (quantity <= Block.Tolerance)
            {
                return;
            }

            sheet.Add(segment, quantity, isBuy);
            ref var note = ref notes[count++];
            note.Cost = segment.Price;
            note.Use = segment.Use;
            note.IsSale = isSale;
            note.IsFlexibleEnergy = isFlexibleEnergy;
        }
    }
}
