using MicrogridMarket.Files;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Pareto;

namespace MicrogridMarket.Studies.Papers;

/// <summary>An energy hub in the day-ahead market, in real time, or in both.</summary>
internal sealed class Zhou2022(Reproduction found) : Paper(found)
{
    private const string Hub = "microgrids.hub";
    private const string MissingInputs =
        "The paper's loads, prices and weather are lost with its figures, so only the relations below can be compared.";

    // The solver's gap, and the tick that breaks ties, in USD.
    private const double CostTolerance = 0.01;

    // Costs that must be the very same may differ by this many USD.
    private const double SameCost = 1e-6;

    // Harmony search may cost this share more than the optimum.
    private const double SearchGap = 0.01;

    // These index the three ways of taking part.
    private const int RealTimeOnly = 0;
    private const int BothMarkets = 1;
    private const int DayAheadOnly = 2;

    // As in the paper, the hub that trades only day-ahead plans on the forecasts alone.
    private static readonly (string Name, string[] Overrides)[] Participations =
    [
        ("real_time_only", [$"{Hub}.markets=real_time"]),
        ("both_markets", []),
        ("day_ahead_only", [$"{Hub}.markets=day_ahead", $"{Hub}.strategy=deterministic"]),
    ];

    protected override async Task Compute()
    {
        Found.Citation = "Zhou, Chen and Dai (2022), doi:10.32604/ee.2022.021410";
        Found.StandIns = "every load, price and weather profile, and the heat pump's COP";
        var hub = Load();
        var harmony = Task.Run(() =>
            HarmonySearch.Run(hub.Scenario, hub.Choose(null), HarmonySearch.DefaultEvaluations)
        );
        var price = await Table(2, "Day-ahead price", "grid.day_ahead_price=0.5,0.7:1.3:0.1,1.5,2");
        var renewables = await Table(
            3,
            "Wind and solar capacity",
            $"{Hub}.assets.wind.capacity,{Hub}.assets.pv.capacity=0,0.5,1:5:1,10"
        );
        var battery = await Table(
            4,
            "Battery size",
            $"{Hub}.assets.battery.capacity,{Hub}.assets.battery.max_charge,"
                + $"{Hub}.assets.battery.max_discharge=0:3:0.5,5,10"
        );
        var gas = await Table(5, "Gas price", "gas.price=1,2,3,5,7,10");
        CheckPriceRelations(price, [price, renewables, battery, gas]);
        Found.Require("More wind and sun never cost more", renewables.NeverRises, $"in all three ways");
        Found.Require("A larger battery never costs more", battery.NeverRises, $"in all three ways");
        Found.Require(
            "Cost rises with the gas price and is concave",
            Enumerable.Range(0, Participations.Length).All(gas.RisesAndIsConcave),
            $"in all three ways"
        );
        Uncertainties();
        var searched = (await harmony).Objective;
        var exact = Cost(Problem(Load()).Solve());
        Found.Require(
            "Harmony search comes within 1 % of the least cost",
            searched >= exact - CostTolerance && searched <= (1 + SearchGap) * exact,
            $"{searched:F2} against {exact:F2} USD, at the forecasts"
        );
    }

    private void CheckPriceRelations(CostTable price, CostTable[] tables)
    {
        double SpreadOfBase(int way) => tables.Max(table => table.Base(way)) - tables.Min(table => table.Base(way));
        var spread = Enumerable.Range(0, Participations.Length).Max(SpreadOfBase);
        Found.Require(
            "The base case is the same in every sweep",
            spread <= CostTolerance,
            $"it differs by {spread:F4} USD"
        );
        Found.Require(
            "With real time only, the day-ahead price does not matter",
            price.Costs[RealTimeOnly].Max() - price.Costs[RealTimeOnly].Min() <= SameCost,
            $"{price.Base(RealTimeOnly):F2} USD throughout"
        );
        Found.Require(
            "With day-ahead only, cost rises with that price and is concave",
            price.RisesAndIsConcave(DayAheadOnly),
            $"from {price.Costs[DayAheadOnly][0]:F2} to {price.Costs[DayAheadOnly][^1]:F2} USD"
        );

        var extraCosts = tables.SelectMany(table =>
            table.Costs[BothMarkets].Zip(table.Costs[RealTimeOnly], (both, realTime) => both - realTime)
        );
        var saving = 1 - (price.Base(BothMarkets) / price.Base(RealTimeOnly));
        Found.Require(
            "Both markets cost no more than real time only",
            extraCosts.Max() <= CostTolerance,
            $"they save {100 * saving:F2} % in the base case; the paper's tables give 2.25 %"
        );

        var peak = Array.IndexOf(price.Costs[BothMarkets], price.Costs[BothMarkets].Max());
        Found.Require(
            "With both, cost is concave in the day-ahead price, and not monotone",
            price.IsConcave(BothMarkets) && peak > 0 && peak < price.Factors.Length - 1,
            $"it peaks at {price.Factors[peak]} times the price; the paper's at 1.1"
        );
    }

    private async Task<CostTable> Table(int number, string what, string axis)
    {
        var table = new CostTable(
            [.. SweepAxis.Parse(axis, isScale: true).Values.Select(value => UserText.Number(value)!.Value)],
            new double[Participations.Length][]
        );
        foreach (var (way, (name, overrides)) in Participations.Index())
        {
            var sweep = await Sweep("scenario.yaml", overrides, axis, isScale: true);
            table.Costs[way] = [.. sweep.Rows.Select(row => row.Figures["cost"]!.Value)];
            Found.Add($"table{number}_{name}_USD", MissingInputs, StandIn, table.Costs[way]);
            Found.Draw(
                $"Table {number}: {what.ToLowerInvariant()}",
                $"{what} (multiple of the base case)",
                "Cost (USD)",
                name.Replace('_', ' '),
                table.Factors.Zip(table.Costs[way])
            );
        }

        return table;
    }

    /// <summary>Table 6: the cost with all errors, and with each group of them left out.</summary>
    private void Uncertainties()
    {
        (string Name, string[] Series)[] cases =
        [
            ("all_uncertain", []),
            ("certain_prices", ["grid.day_ahead_price", "grid.real_time_price"]),
            ("certain_loads", [$"{Hub}.assets.demand.power", $"{Hub}.assets.heating.power"]),
            ("certain_weather", [$"{Hub}.assets.wind.wind_speed", $"{Hub}.assets.pv.availability"]),
        ];
        foreach (var (name, series) in cases)
        {
            var withoutErrors = series.Select(key => $"{key}.error=null");
            var studies = Array.ConvertAll(Participations, way => Load([.. way.Overrides, .. withoutErrors]));
            var costs = Each(studies, study => -study.Choose(null).Strategy.Plan(Problem(study)).Profit);
            Found.AddForInformation($"table6_{name}_real_time_both_day_ahead_USD", MissingInputs, costs);
        }
    }

    /// <param name="Factors">The sweep's values.</param>
    /// <param name="Costs">By way of taking part, and then by value.</param>
    private sealed record CostTable(double[] Factors, double[][] Costs)
    {
        // A slope is a difference of costs over a step of as little as 0.1, so it is that much less precise.
        private const double SlopeTolerance = 10 * CostTolerance;

        public bool NeverRises => Costs.All(costs => NeverFalls(costs.Reverse(), CostTolerance));

        public bool RisesAndIsConcave(int way) => NeverFalls(Costs[way], CostTolerance) && IsConcave(way);

        public double Base(int way) => Costs[way][Array.IndexOf(Factors, 1)];

        public bool IsConcave(int way) =>
            NeverFalls(
                Enumerable
                    .Range(1, Factors.Length - 1)
                    .Select(k => (Costs[way][k - 1] - Costs[way][k]) / (Factors[k] - Factors[k - 1])),
                SlopeTolerance
            );
    }
}
