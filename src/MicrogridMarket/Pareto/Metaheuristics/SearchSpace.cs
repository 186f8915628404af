using MicrogridMarket.Checking;
using MicrogridMarket.Evaluation;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Pareto;

/// <param name="Genes">From 0 to 1.</param>
/// <param name="Cost">See <see cref="ScheduleEvaluation.Objective"/>.</param>
/// <param name="Emission">Kg.</param>
/// <param name="Violation">0 if its schedule keeps every limit.</param>
internal sealed record Candidate(double[] Genes, double Cost, double Emission, double Violation)
{
    /// <summary>Deb's rule: the lesser violation wins, and without any, Pareto dominance decides.</summary>
    public bool Dominates(Candidate other) =>
        Violation != other.Violation
            ? Violation < other.Violation
            : Cost <= other.Cost && Emission <= other.Emission && (Cost < other.Cost || Emission < other.Emission);
}

/// <summary>
/// What the metaheuristics share: seeded random numbers, random schedules, their variation, and their evaluation.
/// </summary>
/// <param name="evaluator">The microgrid's day.</param>
/// <param name="seed">Fixes the whole search.</param>
/// <param name="maxShed">The MWh of load and of heat that a schedule may leave unserved.</param>
internal sealed class SearchSpace(ScheduleEvaluator evaluator, long seed, (double Energy, double Heat) maxShed)
{
    // The distribution indices of Deb's crossover and mutation.
    private const double CrossoverIndex = 10;
    private const double MutationIndex = 15;

    // The probability that a child is crossed at all, and that each of its genes then is.
    private const double CrossoverRate = 0.9;
    private const double GeneCrossoverRate = 0.5;

    // A schedule may shed this many MWh more than is allowed, for rounding.
    private const double SheddingTolerance = 1e-7;

    // The count of numbers drawn is split at this bit into the two parts of an address in the stream.
    private const int AddressBits = 30;

    private readonly Decoder decoder = new(evaluator);
    private readonly RandomStream stream = new(seed, "search");
    private long drawn;

    public int Genes => decoder.Rows * decoder.Periods;

    public double Uniform() => stream.Uniform((int)(drawn >> AddressBits), (int)(drawn++ & ((1 << AddressBits) - 1)));

    public T Pick<T>(IReadOnlyList<T> choices) => choices[(int)(Uniform() * choices.Count)];

    /// <summary>
    /// Each row of genes scatters around a level of its own, so that calm days are tried as well as wild ones.
    /// </summary>
    public Candidate AtRandom()
    {
        var genes = new double[Genes];
        var scatter = Uniform();
        var common = Uniform();
        var commonShare = Uniform();
        for (var row = 0; row < decoder.Rows; row++)
        {
            var level = (commonShare * common) + ((1 - commonShare) * Uniform());
            for (var t = 0; t < decoder.Periods; t++)
            {
                genes[(row * decoder.Periods) + t] = ((1 - scatter) * level) + (scatter * Uniform());
            }
        }

        return Evaluate(genes);
    }

    /// <summary>Simulated binary crossover, and then polynomial mutation.</summary>
    public Candidate ChildOf(Candidate mother, Candidate father)
    {
        var genes = mother.Genes.ToArray();
        var crosses = Uniform() < CrossoverRate;
        for (var k = 0; k < genes.Length; k++)
        {
            if (crosses && genes[k] != father.Genes[k] && Uniform() < GeneCrossoverRate)
            {
                var u = Uniform();
                var spread = Math.Pow(u < 0.5 ? 2 * u : 0.5 / (1 - u), 1 / (CrossoverIndex + 1));
                genes[k] =
                    (genes[k] + father.Genes[k] + ((Uniform() < 0.5 ? spread : -spread) * (genes[k] - father.Genes[k])))
                    / 2;
            }

            if (Uniform() * genes.Length < 1)
            {
                genes[k] += (Uniform() < 0.5 ? 1 : -1) * (1 - Math.Pow(Uniform(), 1 / (MutationIndex + 1)));
            }

            genes[k] = Math.Clamp(genes[k], 0, 1);
        }

        return Evaluate(genes);
    }

    public Candidate Evaluate(double[] genes)
    {
        var evaluation = evaluator.Evaluate(decoder.Decode(genes));
        var account = evaluation.Account;
        var excess =
            Math.Max(0, account.UnservedEnergy - maxShed.Energy - SheddingTolerance)
            + Math.Max(0, account.UnservedHeat - maxShed.Heat - SheddingTolerance);
        return new Candidate(
            genes,
            evaluation.Objective,
            account.Emission,
            excess + evaluation.BrokenLimits.Sum(limit => limit.Amount ?? 1)
        );
    }

    /// <summary>A schedule that is to be reported, passed through the checker of the runs.</summary>
    /// <exception cref="ViolationException">It does not pass.</exception>
    public ScheduleEvaluation Confirm(Candidate candidate)
    {
        var evaluation = evaluator.Evaluate(decoder.Decode(candidate.Genes));
        var check = new MicrogridCheck(evaluator.Setup.Timeline, evaluator.Microgrid, firstRun: 0, runs: 1);
        for (var t = 0; t < decoder.Periods; t++)
        {
            check.Period(t, evaluation.Positions[t], evaluator.Inputs[t], evaluation.Outputs[t]);
        }

        return evaluation;
    }
}
