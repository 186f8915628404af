using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>One pack of a batch's runs, in one period.</summary>
/// <param name="period">The study's period.</param>
/// <param name="index">Its place among the batch's packs.</param>
/// <param name="islanding">For each run of the batch.</param>
internal readonly struct RunPack(int period, int index, Islanding[] islanding)
{
    public int Period => period;

    public int Index => index;

    /// <summary>Its first run, within the batch.</summary>
    public int First => index * Pack.Width;

    /// <summary>How many of its lanes hold a run.</summary>
    public int Count => Math.Min(Pack.Width, islanding.Length - First);

    /// <summary>Those lanes.</summary>
    public Mask Lanes => Mask.First(Count);

    /// <summary>False if the microgrid can never lose the grid.</summary>
    public bool MayBeIslanded { get; init; }

    public Islanding IslandingOf(int lane) => islanding[First + lane];
}
