namespace MicrogridMarket.Simulation;

/// <summary>Consecutive runs of a study.</summary>
/// <param name="First">From 0.</param>
/// <param name="End">The run after the last.</param>
/// <param name="DetailedRuns">How many of the study's first runs keep every period's record.</param>
internal sealed record RunRange(int First, int End, int DetailedRuns = 0)
{
    /// <summary>
    /// Whether the runs use the planners' own draws, and are recorded for the strategies that learn from them.
    /// </summary>
    public bool IsRehearsal { get; init; }
}
