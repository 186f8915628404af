using MicrogridMarket.Assets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>A pack of a batch's runs, and where their assets' state is.</summary>
/// <param name="index">Its place among the batch's packs.</param>
/// <param name="state">The assets' state.</param>
/// <param name="isShared">Day-ahead, all packs share the one pack of the planned state.</param>
internal readonly struct PortfolioPack(int index, PortfolioState state, bool isShared = false)
{
    public int Index => index;

    /// <summary>Its first run, within the batch.</summary>
    public int First => index * Pack.Width;

    public PortfolioState State => state;

    /// <summary>Its place in that state.</summary>
    public RunPack Runs { get; } = state.PackAt(isShared ? 0 : index);

    public int Period => Runs.Period;

    /// <summary>Whether the microgrid's connection is out.</summary>
    public Mask IsCutOff => Runs.MayBeIslanded ? FindCutOff() : default;

    /// <summary>Whether it is without the grid.</summary>
    public Mask IsIslanded => Runs.MayBeIslanded ? Where(islanding => islanding.Periods > 0) : default;

    public ref ConditionsPack ConditionsOf(int asset) => ref state.ConditionsOf(Runs.Index, asset);

    /// <summary>The runs whose islanding passes a test.</summary>
    public Mask Where(Func<Islanding, bool> test)
    {
        var passes = default(Mask);
        for (var lane = 0; lane < Runs.Count; lane++)
        {
            Mask.Set(ref passes, lane, test(Runs.IslandingOf(lane)));
        }

        return passes;
    }

    private Mask FindCutOff() => Where(islanding => islanding.IsCutOff);
}
