namespace MicrogridMarket.Pareto;

/// <summary>Zitzler, Laumanns and Thiele's SPEA2, as Basu et al. (2024) use it.</summary>
internal static class Spea2
{
    // This keeps the range of an objective above 0.
    private const double MinRange = 1e-12;

    /// <summary>Returns the last archive.</summary>
    public static List<Candidate> Run(SearchSpace space, int size, int generations)
    {
        var archive = Select([.. Enumerable.Range(0, size).Select(_ => space.AtRandom())], size);
        for (var generation = 0; generation < generations; generation++)
        {
            // The archive is in order of fitness, so the earlier of two wins a tournament.
            Candidate Parent() => archive[(int)(Math.Min(space.Uniform(), space.Uniform()) * archive.Count)];
            archive = Select(
                [.. archive, .. Enumerable.Range(0, size).Select(_ => space.ChildOf(Parent(), Parent()))],
                size
            );
        }

        return archive;
    }

    private static List<Candidate> Select(Candidate[] all, int size)
    {
        all = [.. all.DistinctBy(each => (each.Cost, each.Emission, each.Violation)).OrderBy(each => each.Cost)];
        var costs = MinRange + all[^1].Cost - all[0].Cost;
        var emissions = MinRange + all.Max(each => each.Emission) - all.Min(each => each.Emission);
        double Distance(int i, int j) =>
            double.Hypot((all[i].Cost - all[j].Cost) / costs, (all[i].Emission - all[j].Emission) / emissions);

        // Fitness is the summed strength of those that dominate it, plus a density below 1. Less is better.
        var strengths = Array.ConvertAll(all, each => all.Count(each.Dominates));
        var fitness = new double[all.Length];
        var distances = new double[all.Length];
        for (var i = 0; i < all.Length; i++)
        {
            for (var j = 0; j < all.Length; j++)
            {
                var across = (all[i].Cost - all[j].Cost) / costs;
                var along = (all[i].Emission - all[j].Emission) / emissions;
                fitness[i] = fitness[i] + (all[j].Dominates(all[i]) ? strengths[j] : 0);
                distances[j] = (across * across) + (along * along);
            }

            var k = Math.Min(all.Length, 1 + (int)Math.Sqrt(all.Length));
            var kthNearest = Math.Sqrt(MathNet.Numerics.Statistics.ArrayStatistics.OrderStatisticInplace(distances, k));
            fitness[i] += 1 / (2 + kthNearest);
        }

        // Truncation drops the one nearest to another. Along a front of two objectives, the nearest are its neighbours.
        var front = Enumerable.Range(0, all.Length).Where(i => fitness[i] < 1).ToList();
        var kept = front.Count > size ? front : [.. Enumerable.Range(0, all.Length)];
        while (front.Count > size)
        {
            front.RemoveAt(Enumerable.Range(1, front.Count - 2).MinBy(DistancesToNeighbours));
        }

        (double Nearer, double Farther) DistancesToNeighbours(int place)
        {
            var before = Distance(front[place - 1], front[place]);
            var after = Distance(front[place], front[place + 1]);
            return before < after ? (before, after) : (after, before);
        }

        return [.. kept.OrderBy(i => fitness[i]).Take(size).Select(i => all[i])];
    }
}
