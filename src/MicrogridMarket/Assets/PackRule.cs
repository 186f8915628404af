using System.Runtime.CompilerServices;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>
/// A rule that checks a pack of runs at once, with vector instructions. Like any <see cref="AssetRule{TMemory}"/>, it
/// reads only the keys and its own memory.
/// </summary>
/// <typeparam name="TMemory">What it remembers of those runs' earlier periods, or <see cref="NoState"/>.</typeparam>
/// <param name="context">The study's periods.</param>
internal abstract class PackRule<TMemory>(CheckContext context) : AssetRule(context)
{
    private readonly double tolerance = context.Tolerance;

    public virtual TMemory InitialMemory() => default!;

    /// <summary>Checks what the asset did in a period, and updates the memory.</summary>
    /// <param name="period">The study's period.</param>
    /// <param name="input">Its demand or available MW.</param>
    /// <param name="output">What it did.</param>
    /// <param name="memory">Of the periods before.</param>
    /// <param name="verdict">Takes the limits that are broken.</param>
    public abstract void Check(
        int period,
        in Pack input,
        in OutputPack output,
        ref TMemory memory,
        ref PackVerdict verdict
    );

    /// <summary>The same for a single run. It returns the limit that is broken, or null.</summary>
    public string? Check(int period, double input, in AssetOutput output, ref TMemory memory)
    {
        var outputs = new OutputPack(output);
        var verdict = new PackVerdict(true);
        Check(period, input, outputs, ref memory, ref verdict);
        return verdict.Rule;
    }

    internal sealed override RuleRuns StartRuns(int runs, Func<int, RunDraws>? draws = null) =>
        new Runs(this, [.. Enumerable.Range(0, Pack.CountFor(runs)).Select(_ => InitialMemory())]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Mask Exceeds(Pack a, Pack b) => Rounding.Exceeds(a, b, tolerance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Mask Differs(Pack a, Pack b) => Rounding.Differs(a, b, tolerance);

    private sealed class Runs(PackRule<TMemory> rule, TMemory[] memories) : RuleRuns
    {
        public override void Check(in RunPack runs, in Pack input, in OutputPack output, ref PackVerdict verdict)
        {
            ref var memory = ref memories[runs.Index];
            ProcessorCache.FetchNext(in memory);
            rule.Check(runs.Period, input, output, ref memory, ref verdict);
        }

        public override string? Check(int period, double input, in AssetOutput output) =>
            rule.Check(period, input, output, ref memories[0]);
    }
}
