namespace MicrogridMarket.Markets;

/// <summary>One microgrid's bids for several auctions.</summary>
/// <param name="Blocks">All their blocks, bid after bid.</param>
/// <param name="Starts">Where each bid starts, and at last where the final one ends.</param>
internal sealed record Bids(Block[] Blocks, int[] Starts)
{
    public static Bids Nothing { get; } = new([], [0]);

    public int Count => Starts.Length - 1;

    public ReadOnlySpan<Block> this[int bid] => Blocks.AsSpan(Starts[bid], Starts[bid + 1] - Starts[bid]);
}

/// <summary>What one microgrid was awarded in several auctions.</summary>
/// <param name="Clearings">Each auction's prices.</param>
/// <param name="Totals">Its net award in each auction.</param>
/// <param name="Blocks">In real time, the award of each of its blocks.</param>
internal sealed record Awards(Clearing[] Clearings, Award[] Totals, Award[] Blocks);
