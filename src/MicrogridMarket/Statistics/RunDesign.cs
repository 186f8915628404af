namespace MicrogridMarket.Statistics;

/// <summary>How the runs of a sample depend on one another.</summary>
/// <param name="IsRandom">False if every run is known to be the same.</param>
/// <param name="IsPaired">
/// Whether each second run mirrors the one before it. Only the pairs are then independent.
/// </param>
internal readonly record struct RunDesign(bool IsRandom, bool IsPaired = false)
{
    /// <summary>Runs that are independent if they are random at all.</summary>
    public static implicit operator RunDesign(bool isRandom) => new(isRandom);

    /// <summary>How many runs make one independent observation.</summary>
    public int RunsInAGroup => IsPaired ? 2 : 1;

    /// <summary>
    /// The design of the differences between two samples. Independent runs may be paired without harm.
    /// </summary>
    public RunDesign With(RunDesign other) => new(IsRandom || other.IsRandom, IsPaired || other.IsPaired);
}
