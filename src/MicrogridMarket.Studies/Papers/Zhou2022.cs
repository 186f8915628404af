using MicrogridMarket.Files;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Pareto;

namespace MicrogridMarket.Studies.Papers;

internal sealed class Zhou2022(Reproduction found) : Paper(found)
{
    private const string Hub = "microgrids.hub";
    private const string Lost =
        "The paper's loads, prices and weather are lost with its figures, so only the relations below can be compared.";

    // The solver's gap, and the tick that breaks ties, in USD.
    private const double Slack = 0.01;

    // As in the paper, the hub that trades only day-ahead plans on the forecasts alone.
    private static readonly (string Name, string[] Overrides)[] Ways =
    [
        ("real_time_only", [$"{Hub}.markets=real_time"]),
        ("both_markets", []),
        ("day_ahead_only", [$"{Hub}.markets=day_ahead", $"{Hub}.strategy=deterministic"]),
    ];

    public override async Task Reproduce()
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
        Swept[] tables = [price, renewables, battery, gas];

        var spread = Enumerable
            .Range(0, Ways.Length)
            .Max(way => tables.Max(table => table.Base(way)) - tables.Min(table => table.Base(way)));
        Found.Require("The base case is the same in every sweep", spread <= Slack, $"it differs by {spread:F4} USD");
        Found.Require(
            "With real time only, the day-ahead price does not matter",
            price.Costs[0].Max() - price.Costs[0].Min() <= 1e-6,
            $"{price.Base(0):F2} USD throughout"
        );
        Found.Require(
            "With day-ahead only, cost rises with that price and is concave",
            NeverFalls(price.Costs[2], Slack) && price.IsConcave(2),
            $"from {price.Costs[2][0]:F2} to {price.Costs[2][^1]:F2} USD"
        );
        Found.Require(
            "Both markets cost no more than real time only",
            tables.All(table => table.Costs[1].Zip(table.Costs[0]).All(pair => pair.First <= pair.Second + Slack)),
            $"they save {100 * (1 - (price.Base(1) / price.Base(0))):F2} % in the base case; the paper's tables give 2.25 %"
        );
        var peak = Array.IndexOf(price.Costs[1], price.Costs[1].Max());
        Found.Require(
            "With both, cost is concave in the day-ahead price, and not monotone",
            price.IsConcave(1) && peak > 0 && peak < price.Factors.Length - 1,
            $"it peaks at {price.Factors[peak]} times the price; the paper's at 1.1"
        );
        Found.Require(
            "More wind and sun never cost more",
            renewables.Costs.All(costs => NeverFalls(costs.Reverse(), Slack)),
            $"in all three ways"
        );
        Found.Require(
            "A larger battery never costs more",
            battery.Costs.All(costs => NeverFalls(costs.Reverse(), Slack)),
            $"in all three ways"
        );
        Found.Require(
            "Cost rises with the gas price and is concave",
            gas.Costs.All(costs => NeverFalls(costs, Slack)) && Enumerable.Range(0, Ways.Length).All(gas.IsConcave),
            $"in all three ways"
        );

        Uncertainties();
        var searched = (await harmony).Objective;
        var exact = Cost(Problem(Load()).Solve());
        Found.Require(
            "Harmony search comes within 1 % of the least cost",
            searched >= exact - Slack && searched <= 1.01 * exact,
            $"{searched:F2} against {exact:F2} USD, at the forecasts"
        );
    }

    private async Task<Swept> Table(int number, string what, string axis)
    {
        var swept = new Swept(
            [.. SweepAxis.Parse(axis, isScale: true).Values.Select(value => UserText.Number(value)!.Value)],
            new double[Ways.Length][]
        );
        foreach (var (way, (name, overrides)) in Ways.Index())
        {
            swept.Costs[way] =
            [
                .. (await Sweep("scenario.yaml", overrides, axis, isScale: true)).Rows.Select(row =>
                    row.Figures["cost"]!.Value
                ),
            ];
            Found.Add($"table{number}_{name}_USD", Lost, StandIn, swept.Costs[way]);
            Found.Draw(
                $"Table {number}: {what.ToLowerInvariant()}",
                $"{what} (multiple of the base case)",
                "Cost (USD)",
                name.Replace('_', ' '),
                swept.Factors.Zip(swept.Costs[way])
            );
        }

        return swept;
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
            var studies = Array.ConvertAll(Ways, way => Load([.. way.Overrides, .. withoutErrors]));
            var costs = Each(studies, study => -study.Choose(null).Strategy.Plan(Problem(study)).Profit);
            Found.Add($"table6_{name}_real_time_both_day_ahead_USD", Lost, StandIn, costs);
        }
    }

    /// <param name="Factors">The sweep's values.</param>
    /// <param name="Costs">By way of taking part, and then by value.</param>
    private sealed record Swept(double[] Factors, double[][] Costs)
    {
        public double Base(int way) => Costs[way][Array.IndexOf(Factors, 1)];

        public bool IsConcave(int way) =>
            NeverFalls(
                Enumerable
                    .Range(1, Factors.Length - 1)
                    .Select(k => (Costs[way][k - 1] - Costs[way][k]) / (Factors[k] - Factors[k - 1])),
                10 * Slack
            );
    }
}
