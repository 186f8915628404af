namespace MicrogridMarket.Pareto;

/// <summary>Deb, Pratap, Agarwal and Meyarivan's NSGA-II, as Basu et al. (2024) use it.</summary>
internal static class Nsga2
{
    /// <summary>Returns the last population.</summary>
    public static List<Candidate> Run(SearchSpace space, int size, int generations)
    {
        var population = Select([.. Enumerable.Range(0, size).Select(_ => space.AtRandom())], size);
        for (var generation = 0; generation < generations; generation++)
        {
            // The population is in order of rank and then of crowding, so the earlier of two wins a tournament.
            Candidate Parent() => population[(int)(Math.Min(space.Uniform(), space.Uniform()) * size)];
            population = Select(
                [.. population, .. Enumerable.Range(0, size).Select(_ => space.ChildOf(Parent(), Parent()))],
                size
            );
        }

        return population;
    }

    private static List<Candidate> Select(List<Candidate> all, int size)
    {
        // In this order nothing dominates an earlier candidate, so with two objectives a front's last member speaks for
        // it.
        var fronts = new List<List<Candidate>>();
        foreach (var candidate in all.OrderBy(each => (each.Violation, each.Cost, each.Emission)))
        {
            if (
                fronts.Find(front =>
                    front[^1].Violation == candidate.Violation && candidate.Emission < front[^1].Emission
                ) is
                { } open
            )
            {
                open.Add(candidate);
            }
            else
            {
                fronts.Add([candidate]);
            }
        }

        return
        [
            .. fronts
                .SelectMany(front =>
                    front.Index().OrderByDescending(each => Crowding(front, each.Index)).Select(each => each.Item)
                )
                .Take(size),
        ];
    }

    /// <summary>The crowding distance: how far apart the neighbours of one member of a front lie.</summary>
    public static double Crowding(List<Candidate> front, int k)
    {
        if (k == 0 || k == front.Count - 1)
        {
            return double.PositiveInfinity;
        }

        var inCost = (front[k + 1].Cost - front[k - 1].Cost) / (front[^1].Cost - front[0].Cost);
        var inEmission = (front[k - 1].Emission - front[k + 1].Emission) / (front[0].Emission - front[^1].Emission);
        return inCost + inEmission;
    }
}
