using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Agents;

/// <summary>
/// What a microgrid has been told so far in a batch of runs: its own results and its assets' last outputs. Nothing is
/// entered before it happens, so an observation that is built from this cannot show the future.
/// </summary>
internal sealed class AgentMemory
{
    private readonly int assets;

    // Results are kept for this many periods, and each then takes the place of the oldest.
    private readonly int window;

    // These two are by period within the window, and then by run.
    private readonly AuctionResult[] dayAhead;
    private readonly AuctionResult[] realTime;

    // This is by run, and then by asset.
    private readonly AssetOutput[] outputs;
    private int dayAheadEnd;
    private int realTimeEnd;

    /// <param name="timeline">The study's periods.</param>
    /// <param name="pastPeriods">How far back it must remember.</param>
    /// <param name="runs">How many there are.</param>
    /// <param name="initial">By asset, what stands for its last output before the first period.</param>
    public AgentMemory(Timeline timeline, int pastPeriods, int runs, AssetOutput[] initial)
    {
        Runs = runs;
        assets = initial.Length;
        window = Math.Min(timeline.Count, pastPeriods + timeline.Days.Max(day => day.Count));
        dayAhead = new AuctionResult[window * runs];
        realTime = new AuctionResult[window * runs];
        outputs = [.. Enumerable.Repeat(initial, runs).SelectMany(ofRun => ofRun)];
    }

    public int Runs { get; }

    /// <summary>The period that is to be bid next. After the last one, it is their number.</summary>
    public int Period => realTimeEnd;

    public void Enter(int run, int period, bool isRealTime, in AuctionResult result)
    {
        (isRealTime ? realTime : dayAhead)[IndexOf(run, period)] = result;
        ref var end = ref isRealTime ? ref realTimeEnd : ref dayAheadEnd;
        end = Math.Max(end, period + 1);
    }

    public void Enter(int run, ReadOnlySpan<OutputPack> delivered)
    {
        for (var a = 0; a < delivered.Length; a++)
        {
            outputs[(run * assets) + a] = delivered[a].Get(run);
        }
    }

    public bool HasCleared(int period, bool isRealTime) =>
        period >= 0 && period < (isRealTime ? realTimeEnd : dayAheadEnd);

    /// <summary>By run, the results of a period's auction. It is empty if that has not cleared.</summary>
    public ReadOnlySpan<AuctionResult> ResultsOf(int period, bool isRealTime) =>
        HasCleared(period, isRealTime) ? (isRealTime ? realTime : dayAhead).AsSpan(IndexOf(run: 0, period), Runs) : [];

    public ref readonly AssetOutput LastOutputOf(int run, int asset) => ref outputs[(run * assets) + asset];

    private int IndexOf(int run, int period) => (period % window * Runs) + run;
}
