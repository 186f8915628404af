using MicrogridMarket.Tradeoffs;

namespace MicrogridMarket.Strategies;

/// <summary>
/// The horizons that several uncertain parameters can have at once, by normal boundary intersection (Rezaei et al.
/// 2018, section II.B).
/// </summary>
internal static class HorizonFront
{
    // Horizons that differ by less than this are equal.
    private const double SameHorizon = 1e-4;

    // Halfway along a normal lies the simplex itself.
    private const double OnSimplex = 0.5;

    /// <summary>
    /// With each horizon scaled by its value alone, the single-parameter cases span a simplex. From evenly spaced
    /// points on it, the search goes along the normal (1, .., 1) until it meets the target.
    /// </summary>
    public static IReadOnlyList<EnvelopeSolution> Find(
        HorizonSearch search,
        UncertainParameter[] parameters,
        int points,
        Attitude attitude
    )
    {
        var alone = Array.ConvertAll(parameters, parameter => search.Alone(parameter).Horizons[(int)parameter]);
        double[] Ray(double[] weights, double step) =>
            [
                .. Enum.GetValues<UncertainParameter>()
                    .Select(parameter =>
                        Array.IndexOf(parameters, parameter) is >= 0 and var k
                            ? alone[k] * Math.Clamp(weights[k] + (2 * step) - 1, 0, 1)
                            : 0
                    ),
            ];
        var cases = Simplex(parameters.Length, points - 1)
            .Select(shares => Array.ConvertAll(shares, share => share / (points - 1.0)))
            .Select(weights => search.Along(step => Ray(weights, step), OnSimplex))
            .ToList();
        return cases.Exists(each => each.IsReached)
            ? Fronts.NonDominated(
                cases.FindAll(each => each.IsReached),
                each => Objectives(each, attitude),
                SameHorizon
            )
            : [cases.MaxBy(each => each.Plan.Profit)!];
    }

    public static EnvelopeSolution Compromise(IReadOnlyList<EnvelopeSolution> front, Attitude attitude) =>
        front[Fronts.FuzzyCompromise([.. front.Select(each => Objectives(each, attitude))])];

    /// <summary>A robust planner wants wide horizons, and an opportunistic one narrow ones.</summary>
    private static double[] Objectives(EnvelopeSolution point, Attitude attitude) =>
        Array.ConvertAll(point.Horizons, horizon => attitude == Attitude.Robust ? horizon : -horizon);

    /// <summary>All ways to share a whole number among some parts.</summary>
    private static IEnumerable<int[]> Simplex(int parts, int total) =>
        parts == 1
            ?
            [
                [total],
            ]
            : Enumerable
                .Range(0, total + 1)
                .SelectMany(first => Simplex(parts - 1, total - first).Select(rest => (int[])[first, .. rest]));
}
