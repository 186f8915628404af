using MicrogridMarket.Files.Results;
using MicrogridMarket.Pareto;
using MicrogridMarket.Tradeoffs;

namespace MicrogridMarket.Studies.Papers;

internal sealed class Ma2015(Reproduction found, double frontGap = 2e-3) : Paper(found)
{
    private const string Lost =
        "The paper's net load is lost with its figure, so its Table 6 (1,068,437 and "
        + "1,082,084 USD) cannot be reproduced. The recomputed optima are for the stand-in load.";

    public override Task Reproduce()
    {
        Found.Citation = "Ma, Li, Li and Qin (2015), doi:10.1007/s40565-014-0094-7";
        Found.StandIns = "the net load";

        // The optima need a tight gap. The fronts are pictures, and get by with a looser one.
        (string Microgrid, string Name, string Label)[] cases =
        [
            ("with-dr", "UC_DR", "with demand response"),
            ("without-dr", "UC", "without"),
        ];
        var exact = Load();
        var rough = Load(Text($"solver.gap={frontGap}"));
        var optima = Each(
            [.. cases.SelectMany(each => new[] { (each.Microgrid, IsClean: true), (each.Microgrid, IsClean: false) })],
            each =>
                each.IsClean
                    ? Problem(exact, each.Microgrid).SolveForEmission().Emission / 1000
                    : Cost(Problem(exact, each.Microgrid).Solve())
        );
        foreach (var (k, (microgrid, name, label)) in cases.Index())
        {
            Found.Add($"{name}_min_cost_USD", Lost, StandIn, optima[(2 * k) + 1]);
            Found.Add($"{name}_min_emission_t", Lost, StandIn, optima[2 * k]);
            var front = ParetoStudy.Run(
                rough.Scenario,
                rough.Choose(microgrid),
                new(ParetoMethod.Epsilon, 7) { Rule = CompromiseRule.Sum }
            );
            var chosen = front.Points[front.Compromise];
            Found.Add(
                $"{name}_compromise_USD_t",
                "The paper picks a compromise hour by hour. This one is for the whole day, by its normalised sum.",
                StandIn,
                chosen.Cost,
                chosen.Emission / 1000
            );
            Found.Require(
                $"Every point of the front {label} keeps every limit",
                front.Points.Count >= 5 && front.Points.All(point => point.Schedule.BrokenLimits.Count == 0),
                $"{front.Points.Count} points"
            );
            DrawFront("Cost against emission", label, front.Points.Select(point => (point.Cost, point.Emission)));
        }

        Found.Add(
            "membership_corrected",
            "Eq. 14 and 15 exceed 1, and eq. 15 rewards emission. Both are taken as (max - value) / (max - min).",
            AsGiven,
            Fronts
                .Memberships([
                    [0],
                    [-25],
                    [-50],
                    [-75],
                    [-100],
                ])[1..^1]
                .Select(point => point[0])
        );
        Found.Require(
            "Demand response raises neither the least cost nor the least emission",
            optima[1] <= optima[3] && optima[0] <= optima[2],
            $"it saves {optima[3] - optima[1]:F0} USD before its capacity charge of 700, where the paper reports a rise"
        );
        return Task.CompletedTask;
    }
}
