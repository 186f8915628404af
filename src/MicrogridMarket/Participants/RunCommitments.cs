using MicrogridMarket.Assets;
using MicrogridMarket.Microgrids;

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

    // These are by run, and then by k: the state before the period, and the status in it.
    private readonly CommitmentState[] states;
    private readonly int[] statuses;

    public RunCommitments(int[] assets, AssetOperator[] allOperators, int runs, bool isRealTime)
    {
        this.assets = assets;
        this.isRealTime = isRealTime;
        operators = Array.ConvertAll(assets, a => allOperators[a]);
        Rules = Array.ConvertAll(operators, asset => asset.CommitmentRules!);
        Runs = runs;
        states = [.. Enumerable.Range(0, runs).SelectMany(_ => Rules.Select(rules => rules.Initial))];
        statuses = new int[states.Length];
    }

    public int Runs { get; }

    public int Count => assets.Length;

    public CommitmentRules[] Rules { get; }

    public int AssetOf(int k) => assets[k];

    public int StatusOf(int run, int k) => statuses[(run * Count) + k];

    public CommitmentState StateOf(int run, int k) => states[(run * Count) + k];

    /// <summary>Gives an asset a status, both here and in the assets' state.</summary>
    public void Set(PortfolioRun at, int k, int status)
    {
        statuses[(at.Run * Count) + k] = status;
        at.State.Commit(at.Index, assets[k], new RunStatus(status, StateOf(at.Run, k).Status));
    }

    /// <summary>Copies a run's statuses into an assets' state that several runs share.</summary>
    public void Load(PortfolioRun at)
    {
        for (var k = 0; k < Count; k++)
        {
            Set(at, k, StatusOf(at.Run, k));
        }
    }

    /// <summary>Gives an asset its scheduled status, as far as its outages, minimum times and limits allow.</summary>
    public void Schedule(PortfolioRun at, int k, int scheduled)
    {
        var state = StateOf(at.Run, k);
        var isOut = at.State.IsOut(at.Index, assets[k]);
        Set(
            at,
            k,
            isOut ? Statuses.Off
                : state.Wait > 0 ? state.Status!.Value
                : scheduled
        );
        if (double.IsPositiveInfinity(at.State.CostAtLowestOutput(at.Index, assets[k], isRealTime)))
        {
            Set(at, k, Rules[k].Fallback);
        }
    }

    /// <summary>What an asset expects to earn after the period, with the status that it now has.</summary>
    public double ValueAfter(PortfolioRun at, int k) =>
        operators[k].ValueAfter(at.State.Period, NextState(at, k), isRealTime);

    /// <summary>Moves a run on to the next period.</summary>
    public void EndPeriod(PortfolioRun at)
    {
        for (var k = 0; k < Count; k++)
        {
            states[(at.Run * Count) + k] = NextState(at, k);
        }
    }

    public CommitmentState NextState(PortfolioRun at, int k)
    {
        var followsOutage = at.State.FollowsOutage(at.Index, assets[k]);
        return Rules[k].After(at.State.Period, StateOf(at.Run, k), StatusOf(at.Run, k), followsOutage);
    }
}

/// <summary>One run, and where its assets' state is.</summary>
/// <param name="Run">Within the batch.</param>
/// <param name="State">The assets' state.</param>
/// <param name="Index">The run's place in that state. Day-ahead, all runs share the one planned state.</param>
internal readonly record struct PortfolioRun(int Run, PortfolioState State, int Index);
