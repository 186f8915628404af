using MicrogridMarket.Assets;
using MicrogridMarket.Files;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Pareto;
using MicrogridMarket.Planning;
using MicrogridMarket.Tradeoffs;

namespace MicrogridMarket.Studies.Papers;

/// <summary>Economic and emission dispatch of six units in one hour, and of four units over a day.</summary>
internal sealed class Kumar2023(Reproduction found) : Paper(found)
{
    private const string Assets = "microgrids.system.assets";
    private const int FrontPoints = 11;

    // The paper charges this many USD on each MWh of sun, without and with what it calls curtailment.
    private const double BaseSunCharge = 1;
    private const double CurtailmentSunCharge = 10;

    // Tables 13 and 14 raise that charge from 0 to this, in steps of 1.
    private const int HighestSunCharge = 20;

    // The emission of the compromise that Table 7 prints, in kg.
    private const double Table7Emission = 682.316;

    // A search must find the ends of the front within these USD and kg.
    private const double SearchCostTolerance = 50;
    private const double SearchEmissionTolerance = 5;
    private const int SearchPoints = 25;

    private const string SunCharge =
        "The paper's curtailment cost is k USD on each MWh of sun that the day has, used or not, with k = 1 or 10. "
        + "So the solar plant's cost and its curtailment_cost are both set to k.";

    private const string Unconverged =
        "The printed least emission lies a little below the true least, "
        + "and the front is so steep there that its cost moves too.";

    protected override async Task Compute()
    {
        Found.Citation = "Kumar, Dahiya and Parmar (2023), doi:10.22098/joape.2023.12453.1942";
        var sixUnits = ScenarioReader.Load(PathOf("six-units.yaml"));
        Tables5To7(sixUnits);
        Tables8And9();
        Searches(sixUnits);
        Tables10And13To16();
        await Table12();
        Table18();
    }

    private static IEnumerable<double> UnitOutputs(DayPlan plan, int period) =>
        plan.Plan.Assets.Where(asset => asset.On.Length > 0).Select(unit => unit.Power[period]);

    private static string[] ChargeOnSun(double charge) =>
        [Invariant($"{Assets}.pv.cost={charge}"), Invariant($"{Assets}.pv.curtailment_cost={charge}")];

    private void AddTotals(string name, string note, DayPlan plan)
    {
        Found.Add($"{name}_cost_USD", note, AsGiven, Cost(plan));
        Found.Add($"{name}_emission_kg", note, AsGiven, plan.Emission);
    }

    private void Tables5To7(LoadedScenario sixUnits)
    {
        const string Note =
            "Table 7's compromise follows from none of these rules. "
            + "Its outputs miss the load, and its emission can be had for less.";

        var front = new ExactFront(Problem(sixUnits), Environment.ProcessorCount);
        Found.Add("table5_min_cost_MW", "", AsGiven, UnitOutputs(front.Cheapest, period: 0));
        AddTotals("table5_min_cost", "", front.Cheapest);
        Found.Add("table6_min_emission_MW", "", AsGiven, UnitOutputs(front.Cleanest, period: 0));
        AddTotals("table6_min_emission", "", front.Cleanest);

        var points = front.Points(ExactMethod.Epsilon, FrontPoints);
        var factors = sixUnits.Choose(null).Assets.Select(ExactFront.PenaltyFactor).OfType<double>();
        Found.Add("price_penalty_factors_USD_per_kg", "", AsGiven, factors);
        AddTotals("table7_per_unit_penalty_factor", Note, front.Weighted(1, EmissionWeights.PenaltyFactors));
        AddTotals("table7_common_penalty_factor", Note, front.Weighted(1, EmissionWeights.CommonPenaltyFactor));
        AddTotals("table7_fuzzy_11_points", Note, points[Fronts.FuzzyCompromise(Objectives(points))]);
        Found.Add("table7_min_cost_at_printed_emission_cost_USD", Note, AsGiven, Cost(front.Within(Table7Emission)));
        DrawFront("Six units at 900 MW", "exact", points.Select(plan => (Cost(plan), plan.Emission)));
    }

    private void Tables8And9()
    {
        const string Note = "The second load is printed as 425.5 MW, and must be 452.5.";
        var loads = SweepAxis.Parse($"{Assets}.demand.power=350:1375:102.5", isScale: false);
        DayPlan Solve(string load) =>
            Problem(ScenarioReader.Load(PathOf("six-units.yaml"), loads.Overrides(load))).Solve();

        var plans = Each(loads.Values, Solve);
        Found.Add("table8_cost_USD", Note, AsGiven, plans.Select(Cost));
        Found.Add("table9_MW", "", AsGiven, plans.SelectMany(plan => UnitOutputs(plan, period: 0)));
    }

    private void Searches(LoadedScenario sixUnits)
    {
        ParetoStudy Search(ParetoMethod method) =>
            ParetoStudy.Run(sixUnits.Scenario, sixUnits.Choose(null), new ParetoOptions(method, SearchPoints));

        foreach (var (search, name) in Each([ParetoMethod.Nsga2, ParetoMethod.Spea2], Search).Zip(["NSGA-II", "SPEA2"]))
        {
            Index[] ends = [0, ^1];
            var cost = ends.Max(end => Math.Abs(search.Points[end].Cost - search.Exact[end].Cost));
            var emission = ends.Max(end => Math.Abs(search.Points[end].Emission - search.Exact[end].Emission));
            Found.Require(
                Invariant($"{name} finds both ends within {SearchCostTolerance} USD and {SearchEmissionTolerance} kg"),
                cost <= SearchCostTolerance && emission <= SearchEmissionTolerance,
                $"it misses by at most {cost:F2} USD and {emission:F2} kg"
            );
            DrawFront("Six units at 900 MW", name, search.Points.Select(point => (point.Cost, point.Emission)));
        }
    }

    /// <summary>Each charge on the sun gets solves of its own, for the least cost and for the least emission.</summary>
    private void Tables10And13To16()
    {
        const string Inputs = "Table 4 drops one hour of sun, so the inputs are those of Table 10.";
        const string Rows =
            "The uncertainty of Tables 13 and 14 is that k, from 0 to 20. Their first two rows do not follow it.";

        double[] charges = [.. Enumerable.Range(0, HighestSunCharge + 1)];
        var cheapestByCharge = Each(charges, charge => Problem(Load(ChargeOnSun(charge))).Solve());
        var cleanestByCharge = Each(charges, charge => Problem(Load(ChargeOnSun(charge))).SolveForEmission());
        var cheapest = cheapestByCharge[Array.IndexOf(charges, BaseSunCharge)];
        var cleanest = cleanestByCharge[Array.IndexOf(charges, BaseSunCharge)];
        var withCurtailment = cheapestByCharge[Array.IndexOf(charges, CurtailmentSunCharge)];
        var curtailed = Load()
            .Choose(null)
            .Assets.Zip(cheapest.Plan.Assets, (asset, plan) =>
                asset is Renewable ? plan.Input.Sum() - plan.Power.Sum() : 0
            );

        Found.Add("table10_MW", Inputs, AsGiven, cheapest.Energy.SelectMany((_, t) => UnitOutputs(cheapest, t)));
        Found.Add("min_cost_curtailed_MWh", "", AsGiven, curtailed.Sum());
        Found.Add("table15_ed_USD", SunCharge, AsGiven, Cost(cheapest));
        Found.Add("table15_ed_with_curtailment_USD", SunCharge, AsGiven, Cost(withCurtailment));
        Found.Add("table15_meed_USD", Unconverged, AsGiven, Cost(cleanest));
        Found.Add("table16_ed_emission_kg", "", AsGiven, cheapest.Emission);
        Found.Add("table16_meed_emission_kg", Unconverged, AsGiven, cleanest.Emission);
        Found.Add("table13_USD", Rows, AsGiven, cleanestByCharge.Select(Cost));
        Found.Add("table14_USD", Rows, AsGiven, cheapestByCharge.Select(Cost));
    }

    private async Task Table12()
    {
        var units = Load().Choose(null).Assets.OfType<Generator>();
        var ramps = string.Join(
            ',',
            units.Select(unit => $"{Assets}.{unit.Name}.ramp_up,{Assets}.{unit.Name}.ramp_down")
        );
        var sweep = await Sweep("scenario.yaml", ChargeOnSun(BaseSunCharge), $"{ramps}=1:0.7:-0.02", isScale: true);
        var shares = sweep.Rows.Select(row => UserText.Number(row.Values[0])!.Value);
        var costs = sweep.Rows.ConvertAll(row => row.Figures["cost"]!.Value);

        Found.Add("table12_cost_USD", SunCharge, AsGiven, costs);
        Found.Add("table12_emission_kg", "", AsGiven, sweep.Rows.Select(row => row.Figures["emission"]!.Value));
        Found.Draw(
            "Table 12: tighter ramps",
            "Ramp limits (share of Table 3)",
            "Cost (USD)",
            "least cost",
            shares.Zip(costs)
        );
    }

    private void Table18()
    {
        var front = new ExactFront(Problem(Load(ChargeOnSun(CurtailmentSunCharge))), Environment.ProcessorCount);
        var points = front.Points(ExactMethod.Epsilon, FrontPoints);
        var objectives = Objectives(points);

        Found.Add("table18_caps_kg", "", AsGiven, points.Select(plan => plan.Emission));
        Found.Add("table18_cost_USD", Unconverged, AsGiven, points.Select(Cost));
        Found.Add("table18_cost_membership", "", AsGiven, Fronts.Memberships(objectives).Select(point => point[0]));
        Found.Add("table18_chosen_point", "", AsGiven, Fronts.FuzzyCompromise(objectives) + 1);
        DrawFront("Table 18: four units over a day", "exact", points.Select(plan => (Cost(plan), plan.Emission)));
    }
}
