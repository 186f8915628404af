namespace MicrogridMarket.Scenarios;

/// <summary>What fixes all random numbers of some runs.</summary>
/// <param name="Value">The seed.</param>
/// <param name="IsAntithetic">Whether each odd run mirrors the run before it.</param>
internal readonly record struct RandomSeed(long Value, bool IsAntithetic = false)
{
    public static implicit operator RandomSeed(long value) => new(value);
}
