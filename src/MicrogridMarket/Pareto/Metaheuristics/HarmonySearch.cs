using MicrogridMarket.Evaluation;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;

namespace MicrogridMarket.Pareto;

/// <summary>
/// Harmony search for the least cost, as Zhou et al. (2022) use it. They give no settings; these are ours.
/// </summary>
internal static class HarmonySearch
{
    public const int DefaultEvaluations = 100_000;

    private const int MemorySize = 10;

    // A new harmony has on average one note drawn at random, and two with their pitch adjusted, but no more than these
    // shares.
    private const double MaxRandomRate = 0.1;
    private const double MaxPitchAdjustingRate = 0.4;

    // The bandwidth of a pitch adjustment starts at this, and narrows by this factor over the whole search.
    private const double FirstBandwidth = 0.3;
    private const double BandwidthDecay = 0.01;

    /// <exception cref="InvalidOperationException">No schedule that it tried keeps every limit.</exception>
    public static ScheduleEvaluation Run(MarketSetup setup, Microgrid microgrid, int evaluations)
    {
        var space = new SearchSpace(
            new ScheduleEvaluator(setup, microgrid),
            setup.MonteCarlo.Seed,
            (double.PositiveInfinity, double.PositiveInfinity)
        );
        static (double, double) Rank(Candidate harmony) => (harmony.Violation, harmony.Cost);
        var memory = Enumerable.Range(0, MemorySize).Select(_ => space.AtRandom()).ToList();

        var randomRate = Math.Min(MaxRandomRate, 1.0 / space.Genes);
        var pitchAdjustingRate = Math.Min(MaxPitchAdjustingRate, 2.0 / space.Genes);
        double NewNote(int n, double bandwidth)
        {
            var draw = space.Uniform();
            if (draw < randomRate)
            {
                return space.Uniform();
            }

            var remembered = space.Pick(memory).Genes[n];
            var adjustment = draw < randomRate + pitchAdjustingRate ? bandwidth * ((2 * space.Uniform()) - 1) : 0;
            return Math.Clamp(remembered + adjustment, 0, 1);
        }

        for (var k = MemorySize; k < evaluations; k++)
        {
            var bandwidth = FirstBandwidth * Math.Pow(BandwidthDecay, (double)k / evaluations);
            var notes = new double[space.Genes];
            for (var n = 0; n < notes.Length; n++)
            {
                notes[n] = NewNote(n, bandwidth);
            }

            var harmony = space.Evaluate(notes);
            var worst = Enumerable.Range(0, MemorySize).MaxBy(m => Rank(memory[m]));
            memory[worst] = Rank(harmony).CompareTo(Rank(memory[worst])) <= 0 ? harmony : memory[worst];
        }

        return memory.MinBy(Rank) is { Violation: 0 } best
            ? space.Confirm(best)
            : throw new InvalidOperationException(
                "The search found no schedule that keeps every limit. More --evaluations may find one."
            );
    }
}
