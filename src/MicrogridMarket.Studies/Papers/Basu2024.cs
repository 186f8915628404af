using MicrogridMarket.Assets;
using MicrogridMarket.Evaluation;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Pareto;
using MicrogridMarket.Tradeoffs;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Studies.Papers;

/// <summary>Cost against emission with pumped hydro, uncertain wind and sun, and outages.</summary>
internal sealed class Basu2024(Reproduction found) : Paper(found)
{
    // The USD and the kg of the paper's NSGA-II schedule.
    private const double PapersCost = 130_407;
    private const double PapersEmission = 16_098;

    // The schedules are printed to four decimals, which leaves the reservoir up to this many MWh off.
    private const double PrintedTolerance = 0.005;

    private const int SearchPoints = 100;
    private const int SearchGenerations = 1500;
    private const double HoursInADay = 24;

    // The MW at which the estimation costs are tabulated, and the weather's failures an hour for the outage rates.
    private static readonly double[] Schedules = [0, 0.5, 1, 2, 3, 4.5, 6];
    private static readonly double[] WeatherFailureRates = [0, 0.1, 0.5];

    protected override Task Compute()
    {
        Found.Citation = "Basu, Jena, Khan and Ali (2024), doi:10.32604/ee.2024.043294";
        Found.StandIns = "the reservoir's limits, the knee irradiance and the weather's failure rates";
        var loaded = Load();
        Uncertainty(loaded);
        Optima(loaded, Reprice(loaded));
        return Task.CompletedTask;
    }

    private void Uncertainty(LoadedScenario loaded)
    {
        var plants = loaded.Choose("B-uncertainty").Assets.OfType<Renewable>().ToList();
        var distributions = plants.ConvertAll(plant =>
            plant.Estimation!.DistributionOf(plant, loaded.Scenario.Timeline, 0)
        );
        Found.Add(
            "wind_mass_at_zero_and_rated",
            "Eq. 7 is negative as printed.",
            AsGiven,
            distributions[0].ProbabilityOf(0),
            distributions[0].ProbabilityOf(plants[0].Capacity)
        );
        Found.Add("mean_wind_and_pv_MW", "", StandIn, distributions.Select(distribution => distribution.Mean));
        foreach (var (plant, distribution) in plants.Zip(distributions))
        {
            var outage = plant.Outage!;
            var isSolar = plant is Solar;
            Found.Add(
                $"{plant.Name}_over_estimation_USD_per_h",
                "",
                isSolar,
                Schedules.Select(power => plant.Estimation!.Over * distribution.ExpectedShortfall(power).Height)
            );
            Found.Add(
                $"{plant.Name}_under_estimation_USD_per_h",
                "",
                isSolar,
                Schedules.Select(power =>
                    plant.Estimation!.Under * (distribution.Mean - power + distribution.ExpectedShortfall(power).Height)
                )
            );

            const string Repairs =
                "The repair times are tabulated in days, for which eq. 9 exceeds 1. They are read as hours.";
            Found.Add(
                $"{plant.Name}_repair_rate_steady_state_hours_then_days",
                Repairs,
                AsGiven,
                outage.RepairRate,
                (outage with { RepairHours = HoursInADay * outage.RepairHours }).RepairRate
            );
            Found.Add($"{plant.Name}_ageing_rate", "", AsGiven, outage.Ageing!.Rate);
            Found.Add(
                $"{plant.Name}_outage_rate",
                Repairs,
                StandIn,
                WeatherFailureRates.Select(weather =>
                    (outage with { RepairForm = RepairForm.Ratio, WeatherFailures = weather }).RateIn(0)
                )
            );
        }
    }

    /// <summary>Prices the paper's four printed schedules, and returns their cost and emission.</summary>
    private List<(double Cost, double Emission)> Reprice(LoadedScenario loaded)
    {
        var microgrid = loaded.Choose("A");
        var plants = loaded.Choose("B-uncertainty").Assets.OfType<Renewable>().ToDictionary(plant => plant.Name);
        microgrid = microgrid with
        {
            Assets =
            [
                .. microgrid.Assets.Select(asset =>
                    asset is Renewable plant ? plant with { Estimation = plants[plant.Name].Estimation } : asset
                ),
            ],
        };
        var day = new ScheduleEvaluator(loaded.Scenario, microgrid, PrintedTolerance);
        var points = new List<(double, double)>();
        foreach (var name in (string[])["economic", "emission", "nsga2", "spea2"])
        {
            var schedule = day.Evaluate(ScheduleFile.Read(PathOf($"printed-{name}.csv"), day, [], _ => { }));
            var (index, storage) = microgrid.Assets.Index().Single(each => each.Item is PumpedHydro);
            var volumes = Array.ConvertAll(schedule.Outputs, period =>
                ((PumpedHydro)storage).Flow * period[index].StateOfCharge!.Value
            );
            points.Add((-schedule.Account.Profit, schedule.Account.Emission));
            Found.Add(
                $"{name}_schedule_cost_USD_emission_kg",
                name is "economic" or "emission" ? "Table 5 leaves out the import of the first hour." : "",
                AsGiven,
                -schedule.Account.Profit,
                schedule.Account.Emission
            );
            Found.Add(
                $"{name}_schedule_uncertainty_cost_USD",
                "Table 5 leaves out eq. 14 to 17.",
                StandIn,
                schedule.EstimationCost
            );
            Found.Add(
                $"{name}_schedule_reservoir_min_max_end_acre_ft",
                "",
                AsGiven,
                volumes.Min(),
                volumes.Max(),
                volumes[^1]
            );
            Found.Require(
                $"The printed {name} schedule keeps every limit",
                schedule.BrokenLimits.Count == 0,
                $"to {PrintedTolerance} MW or MWh"
            );
        }

        return points;
    }

    private void Optima(LoadedScenario loaded, List<(double Cost, double Emission)> printed)
    {
        const string Chart = "Like for like: the wind and sun of the paper's NSGA-II schedule";
        const string Note =
            "The paper's searches stop far from the optimum. A_same_res has just the wind and sun of its "
            + "NSGA-II schedule; A has the most of any schedule, and B frees the commitment and the modes.";
        var searches = Task.Run(() =>
            Each([ParetoMethod.Nsga2, ParetoMethod.Spea2], method =>
                ParetoStudy.Run(
                    loaded.Scenario,
                    loaded.Choose("like-for-like"),
                    new(method, SearchPoints) { Generations = SearchGenerations }
                )
            )
        );
        foreach (var (microgrid, name) in new[] { ("A", "A"), ("like-for-like", "A_same_res"), ("B", "B") })
        {
            var front = new ExactFront(Problem(loaded, microgrid), Environment.ProcessorCount);
            Found.Add($"{name}_min_cost_USD", Note, isStandIn: name == "B", Cost(front.Cheapest));
            Found.Add($"{name}_min_emission_kg", Note, isStandIn: name == "B", front.Cleanest.Emission);
            Found.Add(
                $"{name}_min_cost_at_16098kg_USD",
                Note,
                isStandIn: name == "B",
                Cost(front.Within(PapersEmission))
            );
        }

        Found.Add(
            "B_uncertainty_min_cost_USD",
            "This one includes eq. 14 to 17, which the paper's does not.",
            StandIn,
            Cost(Problem(loaded, "B-uncertainty").Solve())
        );
        DrawFront(Chart, "exact", searches.Result[0].Exact.Select(point => (point.Cost, point.Emission)));
        foreach (var (search, name) in searches.Result.Zip(["NSGA-II", "SPEA2"]))
        {
            var best = search.Points.FirstOrDefault(point => point.Emission <= PapersEmission);
            Found.Require(
                $"Our {name} beats the paper's point of 130,407 USD and 16,098 kg",
                best?.Cost < PapersCost,
                $"{best?.Cost:F0} USD at {best?.Emission:F0} kg"
            );
            DrawFront(Chart, $"our {name}", search.Points.Select(point => (point.Cost, point.Emission)));
        }

        DrawFront(Chart, "the paper's four schedules", printed.Order());
    }
}
