using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>The checker's rule for one asset. Derive from <see cref="AssetRule{TMemory}"/>.</summary>
public abstract class AssetRule
{
    private readonly double tolerance;

    /// <summary>Takes the study's periods.</summary>
    protected AssetRule(CheckContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        tolerance = context.Tolerance;
        Hours = context.Timeline.Hours;
    }

    /// <summary>The length of a period.</summary>
    protected double Hours { get; }

    /// <summary>Starts to check some runs from the study's first period.</summary>
    internal abstract RuleRuns StartRuns(int runs, Func<int, RunDraws>? draws = null);

    /// <summary>Whether a is above b by more than rounding, or either is not a number.</summary>
    protected bool Exceeds(double a, double b) => Rounding.Exceeds(a, b, tolerance);

    /// <summary>Whether a and b differ by more than rounding, or either is not a number.</summary>
    protected bool Differs(double a, double b) => Rounding.Differs(a, b, tolerance);
}

/// <summary>
/// The limits and costs of one kind of asset, written a second time from its scenario keys. A rule reads the keys and
/// its own memory. It calls nothing that plans or bids, so that one mistake cannot hide in both.
/// </summary>
/// <typeparam name="TMemory">What it remembers of a run's earlier periods, or <see cref="NoState"/>.</typeparam>
/// <param name="context">The study's periods.</param>
public abstract class AssetRule<TMemory>(CheckContext context) : AssetRule(context)
{
    /// <summary>A new copy of its memory before the first period.</summary>
    public virtual TMemory InitialMemory() => default!;

    /// <summary>Checks what the asset did in a period, and updates the memory.</summary>
    /// <returns>The limit that is broken, worded like "its power exceeds max_power", or null.</returns>
    public abstract string? Check(in AssetConditions now, in AssetOutput output, ref TMemory memory);

    /// <summary>The same for an asset that draws its own random numbers.</summary>
    internal virtual TMemory InitialMemory(RunDraws draws) => InitialMemory();

    internal sealed override RuleRuns StartRuns(int runs, Func<int, RunDraws>? draws = null) =>
        new Runs(
            this,
            [.. Enumerable.Range(0, runs).Select(run => draws is null ? InitialMemory() : InitialMemory(draws(run)))]
        );

    private sealed class Runs(AssetRule<TMemory> rule, TMemory[] memories) : RuleRuns
    {
        private readonly bool[] wasOut = new bool[memories.Length];

        public override void Check(in RunPack runs, in Pack input, in OutputPack output, ref PackVerdict verdict)
        {
            for (var lane = 0; lane < runs.Count; lane++)
            {
                verdict.Note(lane, Check(runs.First + lane, runs.Period, input[lane], output.Get(lane)));
            }
        }

        public override string? Check(int period, double input, in AssetOutput output) =>
            Check(run: 0, period, input, output);

        private string? Check(int run, int period, double input, in AssetOutput output)
        {
            var now = new AssetConditions(period, input, output.IsOut, wasOut[run]);
            wasOut[run] = output.IsOut;
            return rule.Check(now, output, ref memories[run]);
        }
    }
}

/// <summary>One rule's memory of each of several runs. It hides the memory's type.</summary>
internal abstract class RuleRuns
{
    /// <summary>Checks the next period of a pack of runs.</summary>
    public abstract void Check(in RunPack runs, in Pack input, in OutputPack output, ref PackVerdict verdict);

    /// <summary>The same where there is only one run. It returns the limit that is broken, or null.</summary>
    public abstract string? Check(int period, double input, in AssetOutput output);
}
