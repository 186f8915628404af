using System.Runtime.CompilerServices;
using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Microgrids;

/// <summary>
/// The state of a microgrid's assets in several runs, with the inputs and outages of the current period.
/// </summary>
internal sealed class PortfolioState
{
    private readonly AssetRuns[] assets;

    // These are by pack of runs, and then by slot or by asset.
    private readonly Pack[] slotPower;
    private readonly ConditionsPack[] conditions;

    // By run, see Bidder.ValueShifts. It is null until a run has some.
    private double[]?[]? valueShifts;

    /// <summary>Starts each run from the planned state at the start of a period.</summary>
    public PortfolioState(AssetOperator[] operators, int runs, int period, Func<int, RunDraws>?[]? draws = null)
    {
        Operators = operators;
        Period = period;
        assets = new AssetRuns[operators.Length];
        for (var a = 0; a < assets.Length; a++)
        {
            assets[a] = operators[a].StartRuns(runs, period, draws?[a]);
        }

        Islanding = new Islanding[runs];
        Peaks = new PeakRecord[runs];
        slotPower = new Pack[Pack.CountFor(runs) * SlotCount];
        conditions = new ConditionsPack[Pack.CountFor(runs) * operators.Length];
    }

    public AssetOperator[] Operators { get; }

    /// <summary>By run, in the current period.</summary>
    public Islanding[] Islanding { get; }

    /// <summary>By run. They serve only under a demand charge.</summary>
    public PeakRecord[] Peaks { get; }

    /// <summary>The study's period that is being bid and delivered.</summary>
    public int Period { get; set; }

    /// <summary>False while no run has lost the grid.</summary>
    public bool MayBeIslanded { get; private set; }

    private int SlotCount => Slots.FirstAsset + assets.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RunPack PackAt(int index) => new(Period, index, Islanding) { MayBeIslanded = MayBeIslanded };

    /// <summary>Makes it as it would be if it were new at a period, in runs with no draws of their own.</summary>
    public void FollowPlanTo(int period)
    {
        Period = period;
        foreach (var asset in assets)
        {
            asset.FollowPlanTo(period);
        }

        Array.Clear(conditions);
        Array.Clear(Islanding);
        Array.Clear(Peaks);
        MayBeIslanded = false;
        valueShifts = null;
    }

    /// <summary>
    /// Tells an asset what the next period brings in a pack of runs: its demand or available MW, and whether it is out
    /// of service.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reveal(int pack, int asset, Pack input, Mask isOut) => ConditionsOf(pack, asset).Reveal(input, isOut);

    /// <summary>Moves each run's islanding on to the next period.</summary>
    public void RevealIslands(Func<int, bool> isFeederOut, Func<int, bool> isCutOff)
    {
        MayBeIslanded = false;
        for (var run = 0; run < Islanding.Length; run++)
        {
            Islanding[run] = Islanding[run].Then(isFeederOut(run), isCutOff(run));
            MayBeIslanded |= Islanding[run].Periods > 0;
        }
    }

    /// <summary>Has a run's stores offer at other values from now on: see <see cref="Bidder.ValueShifts"/>.</summary>
    public void ShiftValues(int run, double[]? shifts)
    {
        if (shifts is not null || valueShifts is not null)
        {
            (valueShifts ??= new double[]?[Islanding.Length])[run] = shifts;
        }
    }

    /// <summary>
    /// Each slot's MW in a pack. Between its bid and its award, they are the MW if no block is awarded.
    /// </summary>
    public Span<Pack> SlotPowerOf(int pack) => slotPower.AsSpan(pack * SlotCount, SlotCount);

    /// <summary>By asset.</summary>
    public ReadOnlySpan<ConditionsPack> ConditionsOf(in RunPack runs) =>
        conditions.AsSpan(runs.Index * assets.Length, assets.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ConditionsPack ConditionsOf(int pack, int asset) => ref conditions[(pack * assets.Length) + asset];

    public AssetConditions ConditionsOfRun(int run, int asset) =>
        ConditionsOf(run / Pack.Width, asset).Get(PackAt(run / Pack.Width), run % Pack.Width);

    /// <inheritdoc cref="AssetOperator{TState}.CostAtLowestOutput"/>
    public Pack CostAtLowestOutput(in RunPack runs, Mask lanes, int asset, bool isRealTime)
    {
        ref var now = ref ConditionsOf(runs.Index, asset);
        var inService = lanes & !now.IsOut;
        return Pack.OnlyWhere(inService, assets[asset].CostAtLowestOutput(runs, inService, now, isRealTime));
    }

    /// <summary>Where an asset is known to be in its planned state, with no outage just past and no values shifted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Mask IsAsPlanned(in RunPack runs, int asset) =>
        valueShifts is null ? assets[asset].HasPlannedState(runs) & !ConditionsOf(runs.Index, asset).WasOut : default;

    /// <summary>Adds an asset's segments to the open stacks, and returns its MW if none of them is taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack Offer(in RunPack runs, int asset, StackPack stack)
    {
        ref var now = ref ConditionsOf(runs.Index, asset);
        var open = stack.Runs;
        var first = stack.Segments.Count;
        stack.Runs = open & !now.IsOut;
        var lowest = Pack.OnlyWhere(stack.Runs, assets[asset].Offer(runs, now, stack));
        stack.Runs = open;
        if (valueShifts is not null)
        {
            stack.ShiftPrices(first, ShiftsOf(runs, asset));
        }

        return lowest;
    }

    /// <summary>
    /// Runs the assets for the period at the power and the reserve in the outputs, and fills in the rest.
    /// </summary>
    public void Deliver(in RunPack runs, Span<OutputPack> outputs)
    {
        var now = ConditionsOf(runs);
        ProcessorCache.FetchNext(now);
        ProcessorCache.FetchNext<Pack>(SlotPowerOf(runs.Index));
        for (var a = 0; a < outputs.Length; a++)
        {
            outputs[a].IsOut = now[a].IsOut;
            assets[a].Deliver(runs, now[a], ref outputs[a]);
        }
    }

    /// <summary>The same for one asset, where there is only one run.</summary>
    public void Deliver(int asset, ref AssetOutput output)
    {
        var now = ConditionsOfRun(run: 0, asset);
        output.IsOut = now.IsOut;
        assets[asset].Deliver(now, ref output);
    }

    public double SurplusEnergy(int run, int asset) => assets[asset].SurplusEnergy(run);

    public (double Low, double High)? RangeToRestoreInitialState(int run, int asset) =>
        assets[asset].RangeToRestoreInitialState(run, ConditionsOfRun(run, asset));

    private Pack ShiftsOf(in RunPack runs, int asset)
    {
        Pack shifts = 0;
        for (var lane = 0; lane < runs.Count; lane++)
        {
            Pack.Lane(ref shifts, lane) = valueShifts![runs.First + lane]?[asset] ?? 0;
        }

        return shifts;
    }
}
