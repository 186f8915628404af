using MicrogridMarket.Tradeoffs;

namespace MicrogridMarket.Strategies;

/// <summary>The horizons that several sources can have at once, by normal boundary intersection (Rezaei et al. 2018, section II.B).</summary>
internal static class HorizonFront
{
    /// <summary>
    /// With each horizon scaled by its value alone, the single-source cases span a simplex. From evenly spaced points
    /// on it, the search goes along the normal (1, .., 1) until it meets the target.
    /// </summary>
    public static IReadOnlyList<EnvelopeSolution> Find(HorizonSearch search, UncertainParameter[] parameters, int points, Attitude attitude)
    {
        var alone = Array.ConvertAll(parameters, parameter => search.Alone(parameter).Horizons[(int)parameter]);
        double[] Ray(double[] weights, double step) => [.. Enum.GetValues<UncertainParameter>().Select(parameter =>
            Array.IndexOf(parameters, parameter) is >= 0 and var k ? alone[k] * Math.Clamp(weights[k] + (2 * step) - 1, 0, 1) : 0)];
        var cases = Simplex(parameters.Length, points - 1)
            .Select(shares => Array.ConvertAll(shares, share => share / (points - 1.0)))
            .Select(weights => search.Along(step => Ray(weights, step), guess: 0.5))
            .ToList();
        return cases.Exists(each => each.IsReached)
            ? Fronts.NonDominated(cases.FindAll(each => each.IsReached), each => Merits(each, attitude), tolerance: 1e-4)
            : [cases.MaxBy(each => each.Plan.Profit)!];
    }

    public static EnvelopeSolution Compromise(IReadOnlyList<EnvelopeSolution> front, Attitude attitude) =>
        front[Fronts.FuzzyCompromise([.. front.Select(each => Merits(each, attitude))])];

    /// <summary>A robust planner wants wide horizons, and an opportunistic one narrow ones.</summary>
    private static double[] Merits(EnvelopeSolution point, Attitude attitude) => Array.ConvertAll(point.Horizons, horizon => attitude == Attitude.Robust ? horizon : -horizon);

    /// <summary>All ways to share a whole number among some parts.</summary>
    private static IEnumerable<int[]> Simplex(int parts, int total) => parts == 1
        ? [[total]]
        : Enumerable.Range(0, total + 1).SelectMany(first => Simplex(parts - 1, total - first).Select(rest => (int[])[first, .. rest]));
}
