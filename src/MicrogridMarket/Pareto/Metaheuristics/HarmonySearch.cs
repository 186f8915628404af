using MicrogridMarket.Evaluation;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;

namespace MicrogridMarket.Pareto;

/// <summary>Harmony search for the least cost, as Zhou et al. (2022) use it. They give no settings; these are ours.</summary>
internal static class HarmonySearch
{
    public const int DefaultEvaluations = 100_000;

    private const int MemorySize = 10;

    /// <exception cref="InvalidOperationException">No schedule that it tried keeps every limit.</exception>
    public static ScheduleEvaluation Run(MarketSetup setup, Microgrid microgrid, int evaluations)
    {
        var space = new SearchSpace(new ScheduleEvaluator(setup, microgrid), setup.MonteCarlo.Seed, (double.PositiveInfinity, double.PositiveInfinity));
        static (double, double) Rank(Candidate harmony) => (harmony.Violation, harmony.Cost);
        var memory = Enumerable.Range(0, MemorySize).Select(_ => space.AtRandom()).ToList();

        // On average each new harmony has one note drawn afresh and two adjusted, within a band that narrows.
        var (afresh, adjusted) = (Math.Min(0.1, 1.0 / space.Genes), Math.Min(0.4, 2.0 / space.Genes));
        for (var k = MemorySize; k < evaluations; k++)
        {
            var (notes, band) = (new double[space.Genes], 0.3 * Math.Pow(0.01, (double)k / evaluations));
            for (var n = 0; n < notes.Length; n++)
            {
                var probability = space.Uniform();
                notes[n] = probability < afresh ? space.Uniform()
                    : Math.Clamp(space.Pick(memory).Genes[n] + (probability < afresh + adjusted ? band * ((2 * space.Uniform()) - 1) : 0), 0, 1);
            }

            var (harmony, worst) = (space.Evaluate(notes), Enumerable.Range(0, MemorySize).MaxBy(m => Rank(memory[m])));
            memory[worst] = Rank(harmony).CompareTo(Rank(memory[worst])) <= 0 ? harmony : memory[worst];
        }

        return memory.MinBy(Rank) is { Violation: 0 } best ? space.Confirm(best)
            : throw new InvalidOperationException("The search found no schedule that keeps every limit. More --evaluations may find one.");
    }
}
