using System.Runtime.CompilerServices;
using MicrogridMarket.Assets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>
/// The commitment of a microgrid's switchable assets in one market, in each of several runs. An index k counts those
/// assets. It keeps their minimum times; their operators say what their output or their water rules out.
/// </summary>
internal sealed class RunCommitments
{
    private readonly int[] assets;
    private readonly AssetOperator[] operators;
    private readonly bool isRealTime;

    // These are by pack of runs, and then by k: the state before the period, and the status in it.
    private readonly CommitmentPack[] states;
    private readonly Pack[] statuses;

    public RunCommitments(int[] assets, AssetOperator[] allOperators, int runs, bool isRealTime)
    {
        this.assets = assets;
        this.isRealTime = isRealTime;
        operators = Array.ConvertAll(assets, a => allOperators[a]);
        Rules = Array.ConvertAll(operators, asset => asset.CommitmentRules!);
        Runs = runs;
        OtherStatuses = Rules.Max(rules => rules.Choices.Length) - 1;
        states = new CommitmentPack[Pack.CountFor(runs) * assets.Length];
        statuses = new Pack[states.Length];
        for (var index = 0; index < states.Length; index++)
        {
            states[index] = new CommitmentPack(Rules[index % Count].Initial);
        }
    }

    public int Runs { get; }

    public int Count => assets.Length;

    /// <summary>The most statuses that one of the assets could switch to.</summary>
    public int OtherStatuses { get; }

    public CommitmentRules[] Rules { get; }

    public int AssetOf(int k) => assets[k];

    /// <inheritdoc cref="ProcessorCache"/>
    public void FetchNext(int pack)
    {
        ProcessorCache.FetchNext<CommitmentPack>(states.AsSpan(pack * Count, Count));
        ProcessorCache.FetchNext<Pack>(statuses.AsSpan(pack * Count, Count));
    }

    /// <summary>The lanes of a pack that hold a run.</summary>
    public Mask LanesOf(int pack) => Mask.First(Runs - (pack * Pack.Width));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Pack StatusOf(int pack, int k) => ref statuses[(pack * Count) + k];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly CommitmentPack StateOf(int pack, int k) => ref states[(pack * Count) + k];

    /// <summary>Where an asset has its planned status, and had it in the period before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Mask IsAsPlanned(in PortfolioPack at, int k)
    {
        var planned = Rules[k].Planned;
        var wasAsPlanned = at.Period == 0 ? true : StateOf(at.Index, k).Was(planned[at.Period - 1]);
        return wasAsPlanned & StatusOf(at.Index, k).IsEqualTo(planned[at.Period]);
    }

    /// <summary>Gives an asset a status, both here and in the assets' state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(in PortfolioPack at, int k, Pack status)
    {
        statuses[(at.Index * Count) + k] = status;
        ref readonly var before = ref StateOf(at.Index, k);
        at.ConditionsOf(assets[k]).Commit(status, previous: before.HasHistory ? before.Status : status);
    }

    /// <summary>Copies a pack's statuses into an assets' state that several packs share.</summary>
    public void Load(in PortfolioPack at)
    {
        for (var k = 0; k < Count; k++)
        {
            Set(at, k, StatusOf(at.Index, k));
        }
    }

    /// <summary>Gives an asset its scheduled status, as far as its outages, minimum times and limits allow.</summary>
    public void Schedule(in PortfolioPack at, int k, Pack scheduled)
    {
        ref readonly var before = ref StateOf(at.Index, k);
        var kept = Pack.Where(before.Wait > 0, before.Status, scheduled);
        var status = Pack.Where(at.ConditionsOf(assets[k]).IsOut, Statuses.Off, kept);
        Set(at, k, status);
        var cost = at.State.CostAtLowestOutput(at.Runs, LanesOf(at.Index), assets[k], isRealTime);
        Set(at, k, Pack.Where(cost.IsEqualTo(double.PositiveInfinity), Rules[k].Fallback, status));
    }

    /// <summary>What an asset expects to earn after the period in some runs, with the status that it now has.</summary>
    public Pack ValueAfter(in PortfolioPack at, Mask lanes, int k)
    {
        return operators[k].ValueAfter(at.Period, NextState(at, k), lanes, isRealTime);
    }

    /// <summary>Moves a pack of runs on to the next period.</summary>
    public void EndPeriod(in PortfolioPack at)
    {
        FetchNext(at.Index);
        for (var k = 0; k < Count; k++)
        {
            states[(at.Index * Count) + k] = NextState(at, k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CommitmentPack NextState(in PortfolioPack at, int k)
    {
        ref var now = ref at.ConditionsOf(assets[k]);
        return Rules[k].After(at.Period, StateOf(at.Index, k), StatusOf(at.Index, k), now.IsOut | now.WasOut);
    }
}
