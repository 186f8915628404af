using System.Runtime.CompilerServices;
using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Microgrids;

/// <summary>
/// The state of a microgrid's assets in several runs, with the inputs and outages of the current period.
/// </summary>
internal sealed class PortfolioState
{
    private readonly AssetRuns[] assets;
    private readonly double[][] slotPower;

    // These are by run, and then by asset.
    private readonly double[] inputs;
    private readonly (bool IsOut, bool WasOut)[] outages;
    private readonly RunStatus[] commitments;

    /// <summary>Starts each run from the planned state at the start of a period.</summary>
    public PortfolioState(AssetOperator[] operators, int runs, int period, Func<int, RunDraws>?[]? draws = null)
    {
        Operators = operators;
        Period = period;
        assets = [.. operators.Select((asset, a) => asset.StartRuns(runs, period, draws?[a]))];
        Islanding = new Islanding[runs];
        Peaks = new PeakRecord[runs];
        ValueShifts = new double[]?[runs];
        inputs = new double[runs * operators.Length];
        outages = new (bool, bool)[inputs.Length];
        commitments = new RunStatus[inputs.Length];
        slotPower = [.. Enumerable.Range(0, runs).Select(_ => new double[Slots.FirstAsset + operators.Length])];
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

    /// <summary>
    /// Tells an asset what the next period brings: its demand or available MW, and whether it is out of service.
    /// </summary>
    public void Reveal(int run, int asset, double input, bool isOut)
    {
        var index = IndexOf(run, asset);
        inputs[index] = input;
        outages[index] = (isOut, WasOut: outages[index].IsOut);
    }

    /// <summary>
    /// Each slot's MW in a run. Between its bid and its award, they are the MW if no block is awarded.
    /// </summary>
    public double[] SlotPowerOf(int run) => slotPower[run];

    public ReadOnlySpan<double> InputsOf(int run) => inputs.AsSpan(IndexOf(run, 0), assets.Length);

    public bool IsOut(int run, int asset) => outages[IndexOf(run, asset)].IsOut;

    /// <summary>Whether an asset is out of service, or was in the period before.</summary>
    public bool FollowsOutage(int run, int asset) => outages[IndexOf(run, asset)] is not (false, false);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AssetConditions ConditionsOf(int run, int asset)
    {
        var index = IndexOf(run, asset);
        return new AssetConditions(Period, inputs[index], outages[index].IsOut, outages[index].WasOut)
        {
            Commitment = commitments[index],
            Islanding = Islanding[run],
        };
    }

    public ref RunStatus CommitmentOf(int run, int asset) => ref commitments[IndexOf(run, asset)];

    /// <inheritdoc cref="AssetOperator{TState}.CostAtLowestOutput"/>
    public double CostAtLowestOutput(int run, int asset, bool isRealTime)
    {
        var now = ConditionsOf(run, asset);
        return now.IsOut ? 0 : assets[asset].CostAtLowestOutput(run, now, isRealTime);
    }

    /// <summary>Adds an asset's segments to a stack, and returns its MW if none of them is taken.</summary>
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

    /// <summary>
    /// Runs an asset for the period at the power and the reserve in the output, and fills in the rest.
    /// </summary>
    public void Deliver(int run, int asset, ref AssetOutput output)
    {
        var now = ConditionsOf(run, asset);
        output.IsOut = now.IsOut;
        assets[asset].Deliver(run, now, ref output);
    }

    public double SurplusEnergy(int run, int asset) => assets[asset].SurplusEnergy(run);

    public (double Low, double High)? RangeToRestoreInitialState(int run, int asset) =>
        assets[asset].RangeToRestoreInitialState(run, ConditionsOf(run, asset));

    private int IndexOf(int run, int asset) => (run * assets.Length) + asset;
}
