using MicrogridMarket.Files.Results;
using MicrogridMarket.Pareto;
using MicrogridMarket.Planning;
using MicrogridMarket.Tradeoffs;

namespace MicrogridMarket.Studies.Papers;

/// <summary>Unit commitment for cost and emission, with and without demand response.</summary>
/// <param name="found">Takes the results.</param>
/// <param name="frontGap">
/// The solver's gap for the fronts. They are only drawn, so it is looser than for the optima.
/// </param>
internal sealed class Ma2015(Reproduction found, double frontGap = 2e-3) : Paper(found)
{
    private const double KgPerTonne = 1000;

    // Points that repeat another are dropped, but at least this many must remain.
    private const int FrontPoints = 7;
    private const int MinFrontPoints = 5;

    private const string MissingLoad =
        "The paper's net load is lost with its figure, so its Table 6 (1,068,437 and "
        + "1,082,084 USD) cannot be reproduced. The recomputed optima are for the stand-in load.";

    protected override Task Compute()
    {
        Found.Citation = "Ma, Li, Li and Qin (2015), doi:10.1007/s40565-014-0094-7";
        Found.StandIns = "the net load";
        var with = Study(microgrid: "with-dr", name: "UC_DR", label: "with demand response");
        var without = Study(microgrid: "without-dr", name: "UC", label: "without");

        // The memberships of 25, 50 and 75 on a range from 0 to 100, where less is better.
        double[] values = [0, 25, 50, 75, 100];
        Found.Add(
            "membership_corrected",
            "Eq. 14 and 15 exceed 1, and eq. 15 rewards emission. Both are taken as (max - value) / (max - min).",
            AsGiven,
            Fronts.Memberships([.. values.Select(value => new[] { -value })])[1..^1].Select(point => point[0])
        );
        Found.Require(
            "Demand response raises neither the least cost nor the least emission",
            with.Cost <= without.Cost && with.Emission <= without.Emission,
            $"it saves {without.Cost - with.Cost:F0} USD before its capacity charge of 700, ",
            $"where the paper reports a rise"
        );
        return Task.CompletedTask;
    }

    /// <summary>Finds one microgrid's two optima, in USD and kg, and draws its front.</summary>
    private (double Cost, double Emission) Study(string microgrid, string name, string label)
    {
        var loaded = Load();
        Func<PlanningProblem, DayPlan>[] objectives =
        [
            problem => problem.Solve(),
            problem => problem.SolveForEmission(),
        ];
        var optima = Each(objectives, solve => solve(Problem(loaded, microgrid)));
        Found.Add($"{name}_min_cost_USD", MissingLoad, StandIn, Cost(optima[0]));
        Found.Add($"{name}_min_emission_t", MissingLoad, StandIn, optima[1].Emission / KgPerTonne);

        var rough = Load(Invariant($"solver.gap={frontGap}"));
        var options = new ParetoOptions(ParetoMethod.Epsilon, FrontPoints) { Rule = CompromiseRule.Sum };
        var front = ParetoStudy.Run(rough.Scenario, rough.Choose(microgrid), options);
        var compromise = front.Points[front.Compromise];
        Found.AddForInformation(
            $"{name}_compromise_USD_t",
            "The paper picks a compromise hour by hour. This one is for the whole day, by its normalised sum.",
            compromise.Cost,
            compromise.Emission / KgPerTonne
        );
        Found.Require(
            $"Every point of the front {label} keeps every limit",
            front.Points.Count >= MinFrontPoints && front.Points.All(point => point.Schedule.BrokenLimits.Count == 0),
            $"{front.Points.Count} points"
        );
        DrawFront("Cost against emission", label, front.Points.Select(point => (point.Cost, point.Emission)));
        return (Cost(optima[0]), optima[1].Emission);
    }
}
