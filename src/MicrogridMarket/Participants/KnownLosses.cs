using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MicrogridMarket.Participants;

/// <summary>
/// What a microgrid knows in the current period of switches that cannot gain, so that it need not screen them again. A
/// switch is numbered by its asset, and then by each status that the asset could switch to.
/// </summary>
/// <param name="packs">Of the batch's runs.</param>
/// <param name="switches">How many there are in each run.</param>
internal sealed class KnownLosses(int packs, int switches)
{
    // These two are by pack of runs, and then by switch.
    private readonly SwitchGain[] gains = new SwitchGain[packs * switches];
    private readonly StoredMask[] refusals = new StoredMask[packs * switches];

    // By pack, false while its gains are still those of an earlier period.
    private readonly bool[] isCurrent = new bool[packs];

    // By switch. An asset that has kept to its plan gains the same in all runs, so one screening serves them all.
    private readonly SwitchGain[] onPlan = new SwitchGain[switches];

    public void BeginPeriod()
    {
        Array.Clear(isCurrent);
        Array.Clear(onPlan);
    }

    /// <summary>A refusal holds only for the reply to the request that tells of it.</summary>
    public void ForgetRefusals() => Array.Clear(refusals);

    public void NoteRefusal(int run, int number) => refusals[IndexOf(run / Pack.Width, number)].Add(run);

    /// <summary>Forgets some consecutive switches in one run, whose asset has switched.</summary>
    public void Forget(int run, int first, int count)
    {
        foreach (ref var gain in gains.AsSpan(IndexOf(run / Pack.Width, first), count))
        {
            gain.Forget(Mask.Only(run));
        }
    }

    /// <summary>Turns to a pack of runs.</summary>
    public void Open(int pack)
    {
        var own = gains.AsSpan(IndexOf(pack, 0), switches);
        ProcessorCache.FetchNext<SwitchGain>(own);
        if (!isCurrent[pack])
        {
            isCurrent[pack] = true;
            own.Clear();
        }
    }

    /// <summary>Where a switch was refused, or is sure to lose at some prices.</summary>
    [MethodImpl(AggressiveInlining)]
    public Mask RulesOut(int pack, int number, Pack energyPrice, Pack reservePrice) =>
        refusals[IndexOf(pack, number)].Mask | gains[IndexOf(pack, number)].LosesAt(energyPrice, reservePrice);

    /// <summary>Where it is sure to lose if its asset has kept to its plan.</summary>
    [MethodImpl(AggressiveInlining)]
    public Mask LosesOnPlan(int number, Pack energyPrice, Pack reservePrice) =>
        onPlan[number].LosesAt(energyPrice, reservePrice);

    /// <summary>Takes note of a screening.</summary>
    /// <param name="pack">Of runs.</param>
    /// <param name="number">The switch's.</param>
    /// <param name="found">What it found.</param>
    /// <param name="runs">Those that were screened.</param>
    /// <param name="isOnPlan">Where the asset has kept to its plan.</param>
    [MethodImpl(AggressiveInlining)]
    public void Note(int pack, int number, in SwitchGain found, Mask runs, Mask isOnPlan)
    {
        gains[IndexOf(pack, number)].TakeFrom(found, runs);
        if ((runs & isOnPlan & found.Loses).FirstTrue() is >= 0 and var lane)
        {
            onPlan[number] = found.InAllRuns(lane);
        }
    }

    private int IndexOf(int pack, int number) => (pack * switches) + number;
}
