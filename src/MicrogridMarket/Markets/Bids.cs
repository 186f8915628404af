using System.Runtime.CompilerServices;
using MicrogridMarket.Networks;

namespace MicrogridMarket.Markets;

/// <summary>One microgrid's bids for several auctions.</summary>
/// <param name="Blocks">All their blocks, bid after bid.</param>
/// <param name="Starts">Where each bid starts, and at last where the final one ends.</param>
internal sealed record Bids(Block[] Blocks, int[] Starts)
{
    public static Bids Nothing { get; } = new([], [0]);

    /// <summary>Stands for real-time bids that are given only when their auction is about to clear.</summary>
    public static Bids Deferred { get; } = Nothing with { IsDeferred = true };

    /// <inheritdoc cref="Deferred"/>
    public bool IsDeferred { get; init; }

    /// <summary>Whether the microgrid may have switches to offer.</summary>
    public bool MaySwitch { get; init; }

    /// <summary>On a network, the day-ahead bids say where it connects.</summary>
    public Connection? Connection { get; init; }

    /// <summary>They also give its expected net MW sold in each of the day's periods.</summary>
    public double[] ExpectedEnergy { get; init; } = [];

    /// <summary>The runs whose real-time bids undo a day-ahead switch.</summary>
    public int[] UndoDayAheadSwitch { get; init; } = [];

    public int Count => Starts.Length - 1;

    public ReadOnlySpan<Block> this[int bid]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Blocks, Starts[bid], Starts[bid + 1] - Starts[bid]);
    }
}

/// <summary>What one microgrid was awarded in several auctions.</summary>
/// <param name="Results">Its net award and its own prices in each auction.</param>
/// <param name="Blocks">In real time, the award of each of its blocks.</param>
/// <param name="Payments">In real time, what it is paid for the period in each run, from both markets.</param>
internal sealed record Awards(AuctionResult[] Results, Award[] Blocks, Payment[] Payments)
{
    /// <summary>
    /// In real time, for each run in which a switch was taken, the award of each block of that offer.
    /// </summary>
    public Award[]?[] SwitchedBlocks { get; init; } = [];
}
