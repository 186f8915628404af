using System.Runtime.CompilerServices;
using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Microgrids;

/// <summary>The state of a microgrid's assets in several runs, with the inputs and outages of the current period.</summary>
internal sealed class PortfolioState
{
    private readonly AssetRuns[] assets;
    private readonly double[][] slotPower;

    // By pack of runs, and then by asset.
    private readonly ConditionsPack[] conditions;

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
        ValueShifts = new double[]?[runs];
        conditions = new ConditionsPack[Pack.CountFor(runs) * operators.Length];
        slotPower = new double[runs][];
        for (var run = 0; run < runs; run++)
        {
            slotPower[run] = new double[Slots.FirstAsset + operators.Length];
        }
    }

    public AssetOperator[] Operators { get; }

    /// <summary>By run, in the current period.</summary>
    public Islanding[] Islanding { get; }

    /// <summary>By run. They serve only under a demand charge.</summary>
    public PeakRecord[] Peaks { get; }

    /// <summary>By run, see <see cref="Bidder.ValueShifts"/>.</summary>
    public double[]?[] ValueShifts { get; }

    /// <summary>The study's period that is being bid and delivered.</summary>
    public int Period { get; set; }

    public RunPack PackAt(int index) => new(Period, index, Islanding);

    /// <summary>
    /// Tells an asset what the next period brings in a pack of runs: its demand or available MW, and whether it is out
    /// of service.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reveal(int pack, int asset, Pack input, Mask isOut)
    {
        ref var now = ref conditions[(pack * assets.Length) + asset];
        now.Input = input;
        now.WasOut = now.IsOut;
        now.IsOut = isOut;
    }

    /// <summary>Each slot's MW in a run. Between its bid and its award, they are the MW if no block is awarded.</summary>
    public double[] SlotPowerOf(int run) => slotPower[run];

    /// <summary>By asset.</summary>
    public ReadOnlySpan<ConditionsPack> ConditionsOf(in RunPack runs) =>
        conditions.AsSpan(runs.Index * assets.Length, assets.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOut(int run, int asset) => Mask.Get(in PackOf(run, asset).IsOut, run);

    /// <summary>Whether an asset is out of service, or was in the period before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool FollowsOutage(int run, int asset) => IsOut(run, asset) || Mask.Get(in PackOf(run, asset).WasOut, run);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AssetConditions ConditionsOf(int run, int asset) => PackOf(run, asset).Get(Period, run, Islanding[run]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Commit(int run, int asset, RunStatus status) => PackOf(run, asset).Commit(run, status);

    /// <inheritdoc cref="AssetOperator{TState}.CostAtLowestOutput"/>
    public double CostAtLowestOutput(int run, int asset, bool isRealTime)
    {
        var now = ConditionsOf(run, asset);
        return now.IsOut ? 0 : assets[asset].CostAtLowestOutput(run, now, isRealTime);
    }

    /// <summary>Adds an asset's segments to a stack, and returns its MW if none of them is taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Offer(int run, int asset, OfferStack stack)
    {
        var now = ConditionsOf(run, asset);
        var first = stack.Count;
        var lowest = now.IsOut ? 0 : assets[asset].Offer(run, now, stack);
        if (ValueShifts[run] is { } shifts)
        {
            stack.ShiftPrices(first, shifts[asset]);
        }

        return lowest;
    }

    /// <summary>Runs an asset for the period at the power and the reserve in the output, and fills in the rest.</summary>
    public void Deliver(int run, int asset, ref AssetOutput output)
    {
        var now = ConditionsOf(run, asset);
        output.IsOut = now.IsOut;
        assets[asset].Deliver(run, now, ref output);
    }

    /// <summary>The same for all assets, in a pack of runs.</summary>
    public void Deliver(in RunPack runs, Span<OutputPack> outputs)
    {
        var now = ConditionsOf(runs);
        for (var a = 0; a < outputs.Length; a++)
        {
            outputs[a].IsOut = now[a].IsOut;
            assets[a].Deliver(runs, now[a], ref outputs[a]);
        }
    }

    public double SurplusEnergy(int run, int asset) => assets[asset].SurplusEnergy(run);

    public (double Low, double High)? RangeToRestoreInitialState(int run, int asset) =>
        assets[asset].RangeToRestoreInitialState(run, ConditionsOf(run, asset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ConditionsPack PackOf(int run, int asset) =>
        ref conditions[((int)((uint)run / (uint)Pack.Width) * assets.Length) + asset];
}
