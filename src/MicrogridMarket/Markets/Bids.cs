using System.Runtime.CompilerServices;
using MicrogridMarket.Networks;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Markets;

/// <summary>One microgrid's bids for a day's day-ahead auctions.</summary>
/// <param name="Blocks">All their blocks, bid after bid.</param>
/// <param name="Starts">Where each bid starts, and at last where the final one ends.</param>
internal sealed record DayAheadBids(Block[] Blocks, int[] Starts)
{
    /// <summary>Whether the microgrid may have switches to offer.</summary>
    public bool MaySwitch { get; init; }

    /// <summary>On a network, where it connects.</summary>
    public Connection? Connection { get; init; }

    /// <summary>On a network, its expected net MW sold in each of the day's periods.</summary>
    public double[] ExpectedEnergy { get; init; } = [];

    public int Count => Starts.Length - 1;

    public ReadOnlySpan<Block> this[int bid] => new(Blocks, Starts[bid], Starts[bid + 1] - Starts[bid]);
}

/// <summary>One microgrid's bids for a period's real-time auctions, one for each run of a batch.</summary>
/// <param name="Blocks">All their blocks, one pack of runs after another.</param>
/// <param name="Starts">Where each pack's blocks start, and at last where the final one's end.</param>
internal sealed record RealTimeBids(BlockPack[] Blocks, int[] Starts)
{
    public static RealTimeBids Nothing { get; } = new([], [0]);

    /// <summary>Stands for bids that are given only when their auction is about to clear.</summary>
    public static RealTimeBids Deferred { get; } = Nothing with { IsDeferred = true };

    /// <inheritdoc cref="Deferred"/>
    public bool IsDeferred { get; init; }

    /// <summary>Whether the microgrid may have switches to offer.</summary>
    public bool MaySwitch { get; init; }

    /// <summary>The runs whose bids undo a day-ahead switch.</summary>
    public int[] UndoDayAheadSwitch { get; init; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<BlockPack> OfPack(int pack) => new(Blocks, Starts[pack], Starts[pack + 1] - Starts[pack]);

    /// <summary>Copies one run's bid into a buffer, which grows if it must.</summary>
    public ReadOnlySpan<Block> OfRun(int run, ref Block[] buffer)
    {
        var packs = OfPack(run / Pack.Width);
        if (buffer.Length < packs.Length)
        {
            buffer = new Block[2 * packs.Length];
        }

        var bid = buffer.AsSpan();
        var lane = run % Pack.Width;
        var count = 0;
        foreach (ref readonly var block in packs)
        {
            block.CopyTo(ref bid[count], lane);
            count += block.Quantity[lane] > 0 ? 1 : 0;
        }

        return bid[..count];
    }
}

/// <summary>What one microgrid was awarded in several auctions.</summary>
/// <param name="Results">Its net award and its own prices in each auction.</param>
/// <param name="Blocks">In real time, the award of each of <see cref="RealTimeBids.Blocks"/>.</param>
/// <param name="Payments">In real time, what it is paid for the period in each run, from both markets.</param>
internal sealed record Awards(AuctionResult[] Results, AwardPack[] Blocks, Payment[] Payments)
{
    /// <summary>
    /// In real time, for each run in which a switch was taken, the award of each block of that offer. The other
    /// entries have no meaning.
    /// </summary>
    public ArraySegment<Award>[] SwitchedBlocks { get; init; } = [];
}
