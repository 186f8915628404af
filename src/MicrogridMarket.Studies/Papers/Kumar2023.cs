using MicrogridMarket.Assets;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Pareto;
using MicrogridMarket.Planning;
using MicrogridMarket.Tradeoffs;

namespace MicrogridMarket.Studies.Papers;

internal sealed class Kumar2023(Reproduction found) : Paper(found)
{
    private const string Curtailment =
        "The paper's curtailment cost is a constant: k USD on each MWh of sun that the day has, "
        + "used or not, with k = 1 or 10. It is added here to compare.";
    private const string Unconverged =
        "The printed least emission lies a little below the true least, "
        + "and the front is so steep there that its cost moves too.";

    public override async Task Reproduce()
    {
        Found.Citation = "Kumar, Dahiya and Parmar (2023), doi:10.22098/joape.2023.12453.1942";
        SixUnits();
        await FourUnits();
    }

    private static IEnumerable<double> Outputs(DayPlan plan, int period) =>
        plan.Plan.Assets.Where(asset => asset.On.Length > 0).Select(unit => unit.Power[period]);

    private void SixUnits()
    {
        var loaded = ScenarioReader.Load(PathOf("six-units.yaml"));
        var front = new ExactFront(Problem(loaded), Environment.ProcessorCount);
        void Totals(string name, string note, DayPlan plan)
        {
            Found.Add($"{name}_cost_USD", note, AsGiven, Cost(plan));
            Found.Add($"{name}_emission_kg", note, AsGiven, plan.Emission);
        }

        Found.Add("table5_min_cost_MW", "", AsGiven, Outputs(front.Cheapest, 0));
        Totals("table5_min_cost", "", front.Cheapest);
        Found.Add("table6_min_emission_MW", "", AsGiven, Outputs(front.Cleanest, 0));
        Totals("table6_min_emission", "", front.Cleanest);

        const string Table7 =
            "Table 7's compromise follows from none of these rules. "
            + "Its outputs miss the load, and its emission can be had for less.";
        var points = front.Points(ExactMethod.Epsilon, 11);
        Found.Add(
            "price_penalty_factors_USD_per_kg",
            "",
            AsGiven,
            loaded.Choose(null).Assets.Select(ExactFront.PenaltyFactor).OfType<double>()
        );
        Totals("table7_per_unit_penalty_factor", Table7, front.Weighted(1, EmissionWeights.PenaltyFactors));
        Totals("table7_common_penalty_factor", Table7, front.Weighted(1, EmissionWeights.CommonPenaltyFactor));
        Totals(
            "table7_fuzzy_11_points",
            Table7,
            points[Fronts.FuzzyCompromise([.. points.Select(plan => new[] { -Cost(plan), -plan.Emission })])]
        );
        Found.Add("table7_min_cost_at_printed_emission_cost_USD", Table7, AsGiven, Cost(front.Within(682.316)));

        var loads = SweepAxis.Parse("microgrids.system.assets.demand.power=350:1375:102.5", isScale: false);
        var plans = Each(loads.Values, load =>
            Problem(ScenarioReader.Load(PathOf("six-units.yaml"), loads.Overrides(load))).Solve()
        );
        Found.Add(
            "table8_cost_USD",
            "The second load is printed as 425.5 MW, and must be 452.5.",
            AsGiven,
            plans.Select(Cost)
        );
        Found.Add("table9_MW", "", AsGiven, plans.SelectMany(plan => Outputs(plan, 0)));

        DrawFront("Six units at 900 MW", "exact", points.Select(plan => (Cost(plan), plan.Emission)));
        foreach (
            var search in Each([ParetoMethod.Nsga2, ParetoMethod.Spea2], method =>
                ParetoStudy.Run(loaded.Scenario, loaded.Choose(null), new(method, 25))
            )
        )
        {
            (FrontPoint Found, FrontPoint Exact)[] ends =
            [
                (search.Points[0], search.Exact[0]),
                (search.Points[^1], search.Exact[^1]),
            ];
            var cost = ends.Max(end => Math.Abs(end.Found.Cost - end.Exact.Cost));
            var emission = ends.Max(end => Math.Abs(end.Found.Emission - end.Exact.Emission));
            var name = search.Options.Method == ParetoMethod.Nsga2 ? "NSGA-II" : "SPEA2";
            Found.Require(
                $"{name} finds both ends within 50 USD and 5 kg",
                cost <= 50 && emission <= 5,
                $"it misses by at most {cost:F2} USD and {emission:F2} kg"
            );
            DrawFront("Six units at 900 MW", name, search.Points.Select(point => (point.Cost, point.Emission)));
        }
    }

    private async Task FourUnits()
    {
        var problem = Problem(Load());
        var front = new ExactFront(problem, Environment.ProcessorCount);
        var cheapest = front.Cheapest;
        var cleanest = front.Cleanest;
        var sun = problem
            .Microgrid.Assets.Zip(problem.Forecast.Inputs)
            .Single(each => each.First is Solar)
            .Second.Sum();
        Found.Add(
            "table10_MW",
            "Table 4 drops one hour of sun, so the inputs are those of Table 10.",
            AsGiven,
            Enumerable.Range(0, 24).SelectMany(t => Outputs(cheapest, t))
        );
        Found.Add(
            "min_cost_curtailed_MWh",
            "",
            AsGiven,
            problem
                .Microgrid.Assets.Zip(cheapest.Plan.Assets)
                .Where(each => each.First is Renewable)
                .Sum(each => each.Second.Input.Sum() - each.Second.Power.Sum())
        );
        Found.Add("table15_ed_USD", Curtailment, AsGiven, Cost(cheapest) + sun);
        Found.Add("table15_ed_with_curtailment_USD", Curtailment, AsGiven, Cost(cheapest) + (10 * sun));
        Found.Add("table15_meed_USD", Unconverged, AsGiven, Cost(cleanest) + sun);
        Found.Add("table16_ed_emission_kg", "", AsGiven, cheapest.Emission);
        Found.Add("table16_meed_emission_kg", Unconverged, AsGiven, cleanest.Emission);

        var ramps = string.Join(
            ',',
            problem
                .Microgrid.Assets.OfType<Generator>()
                .SelectMany(unit =>
                    ((string[])["up", "down"]).Select(way => $"microgrids.system.assets.{unit.Name}.ramp_{way}")
                )
        );
        var rows = (await Sweep("scenario.yaml", [], $"{ramps}=1:0.7:-0.02", isScale: true)).Rows;
        Found.Add("table12_cost_USD", Curtailment, AsGiven, rows.Select(row => row.Figures["cost"]!.Value + sun));
        Found.Add("table12_emission_kg", "", AsGiven, rows.Select(row => row.Figures["emission"]!.Value));
        Found.Draw(
            "Table 12: tighter ramps",
            "Ramp limits (share of Table 3)",
            "Cost (USD)",
            "least cost",
            rows.Select(row => (UserText.Number(row.Values[0])!.Value, row.Figures["cost"]!.Value + sun))
        );

        const string Rows =
            "The uncertainty of Tables 13 and 14 is that k, from 0 to 20. Their first two rows do not follow it.";
        Found.Add("table13_USD", Rows, AsGiven, Enumerable.Range(0, 21).Select(k => Cost(cleanest) + (k * sun)));
        Found.Add("table14_USD", Rows, AsGiven, Enumerable.Range(0, 21).Select(k => Cost(cheapest) + (k * sun)));

        var points = front.Points(ExactMethod.Epsilon, 11);
        double[][] merits = [.. points.Select(plan => new[] { -Cost(plan), -plan.Emission })];
        Found.Add("table18_caps_kg", "", AsGiven, points.Select(plan => plan.Emission));
        Found.Add("table18_cost_USD", Unconverged, AsGiven, points.Select(plan => Cost(plan) + (10 * sun)));
        Found.Add("table18_cost_membership", "", AsGiven, Fronts.Memberships(merits).Select(point => point[0]));
        Found.Add("table18_chosen_point", "", AsGiven, Fronts.FuzzyCompromise(merits) + 1);
        DrawFront(
            "Table 18: four units over a day",
            "exact",
            points.Select(plan => (Cost(plan) + (10 * sun), plan.Emission))
        );
    }
}
