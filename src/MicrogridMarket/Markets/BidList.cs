using System.Runtime.CompilerServices;

namespace MicrogridMarket.Markets;

/// <summary>The blocks of one auction, bid after bid, with room for their awards. It is reused.</summary>
/// <param name="participants">How many there are.</param>
internal sealed class BidList(int participants)
{
    // Where each bid starts, and at last where the final one ends.
    private readonly int[] starts = new int[participants + 1];
    private Block[] blocks = [];
    private Award[] awards = [];

    // For a block that comes from a pack, whose it is and where it stands among that participant's.
    private (int Participant, int Place)[] origins = [];
    private int count;

    public ReadOnlySpan<Block> Blocks => blocks.AsSpan(0, count);

    public Span<Award> Awards => awards.AsSpan(0, count);

    /// <summary>By block, for those that come from packs.</summary>
    public ReadOnlySpan<(int Participant, int Place)> Origins => origins.AsSpan(0, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Block> BidOf(int participant) =>
        new(blocks, starts[participant], starts[participant + 1] - starts[participant]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Award> AwardsOf(int participant) =>
        new(awards, starts[participant], starts[participant + 1] - starts[participant]);

    /// <summary>Where a participant's bid starts among the blocks.</summary>
    public int StartOf(int participant) => starts[participant];

    public void Clear() => count = 0;

    /// <summary>Adds a participant's whole bid. Each must have its turn, in order.</summary>
    public void AddBid(int participant, ReadOnlySpan<Block> bid)
    {
        MakeRoom(bid.Length);
        bid.CopyTo(blocks.AsSpan(count));
        count += bid.Length;
        EndBid(participant);
    }

    /// <summary>Adds one run's block of a pack to the bid of the participant whose turn it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddBlock(int participant, int place, in BlockPack block, int lane)
    {
        MakeRoom(1);
        block.CopyTo(ref blocks[count], lane);
        origins[count] = (participant, place);
        count++;
    }

    /// <summary>Ends a participant's turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndBid(int participant) => starts[participant + 1] = count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoom(int more)
    {
        if (count + more > blocks.Length)
        {
            Grow((count + more) * 3 / 2);
        }
    }

    private void Grow(int capacity)
    {
        Array.Resize(ref blocks, capacity);
        Array.Resize(ref origins, capacity);
        awards = new Award[capacity];
    }
}
