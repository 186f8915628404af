using System.Text.Json.Nodes;
using MicrogridMarket.Assets;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Planning;
using MicrogridMarket.Strategies;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies.Papers;

/// <param name="found">Takes the results.</param>
/// <param name="startExecutor">Starts whatever runs its Monte Carlo studies.</param>
internal sealed class Rezaei2018(Reproduction found, Func<Task<IStudyExecutor>> startExecutor) : Paper(found)
{
    private const string Lost =
        "The paper's units, offers, prices and profiles are lost with its "
        + "tables and figures, so only the relations below can be compared.";

    private static readonly double[] Budgets = [0, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1];

    private readonly List<DayPlan> plans = [];
    private double benefit;

    private double Slack => 1e-3 * benefit;

    public override async Task Reproduce()
    {
        Found.Citation = "Rezaei, Ahmadi, Khazali and Aghaei (2018), IEEE Transactions on Industrial Informatics";
        Found.StandIns = "the five units, the demand response, the headroom, and every profile, price and error";
        var deterministic = Problem(Load()).Solve();
        benefit = deterministic.Profit;
        Found.Add("deterministic_benefit_USD", Lost, StandIn, benefit);
        foreach (var attitude in (Attitude[])[Attitude.Robust, Attitude.Opportunistic])
        {
            Joint(
                attitude,
                attitude == Attitude.Robust ? 0.4 : 0.2,
                Curve(attitude, UncertainParameter.Price),
                Curve(attitude, UncertainParameter.Load)
            );
        }

        AsPrinted(deterministic);
        await ThousandRuns();
        var microgrid = Load().Choose(null);
        var (index, battery) = microgrid.Assets.Index().Single(each => each.Item is Battery);
        var widest = plans.Max(plan =>
            plan.Energy.Zip(plan.Reserve, (energy, reserve) => Math.Abs(energy) + reserve).Max()
        );
        Found.Require(
            "Storage ends where it began",
            plans.TrueForAll(plan =>
                Math.Abs(plan.Plan.Assets[index].StateOfCharge[^1] - ((Battery)battery).InitialStateOfCharge) < 1e-9
            ),
            $"in all {plans.Count} plans"
        );
        Found.Require(
            "Exchange and reserve stay within the connection",
            widest <= microgrid.ConnectionLimit + 1e-9,
            $"they reach {1000 * widest:F0} of 800 kW"
        );
    }

    private static double Horizon(JsonNode? horizons, UncertainParameter parameter) =>
        (double)horizons![parameter.ToString().ToLowerInvariant()]!;

    private static double Horizon(DayPlan plan, UncertainParameter parameter) =>
        Horizon(plan.Totals.Diagnostics["horizons"], parameter);

    private DayPlan Plan(Attitude attitude, double budget, params UncertainParameter[] parameters) =>
        new IgdtStrategy
        {
            Attitude = attitude,
            Budget = budget,
            Uncertain = parameters,
        }.Plan(Problem(Load()));

    private double Target(Attitude attitude, double budget) =>
        benefit * (attitude == Attitude.Robust ? 1 - budget : 1 + budget);

    private double[] Curve(Attitude attitude, UncertainParameter parameter)
    {
        var found = Each(Budgets, budget => Plan(attitude, budget, parameter));
        var horizons = Array.ConvertAll(found, plan => Horizon(plan, parameter));
        var name = $"{attitude} {parameter}".ToLowerInvariant();
        plans.AddRange(found);
        Found.Draw(
            $"{attitude} horizons",
            "Budget (share of the deterministic benefit)",
            "Horizon (share of the forecast)",
            parameter.ToString().ToLowerInvariant(),
            Budgets.Zip(horizons)
        );
        Found.Require(
            $"The {name} horizon starts at 0 and never falls",
            horizons[0] <= 1e-4 && NeverFalls(horizons, 1e-4),
            $"it rises to {horizons[^1]:F4} at a budget of 1"
        );

        // A horizon of 1 is a physical limit, and there the benefit need not be at its target.
        var tight = found.Zip(Budgets).Where(each => Horizon(each.First, parameter) < 1).ToList();
        var miss = tight.Max(each => Math.Abs(each.First.Profit - Target(attitude, each.Second)));
        Found.Require(
            $"The {name} benefit is (1 {(attitude == Attitude.Robust ? "-" : "+")} budget) × the deterministic one",
            miss <= Slack,
            $"within {miss:F3} USD at the {tight.Count} budgets whose horizon is below 1"
        );
        if (attitude == Attitude.Robust)
        {
            Found.Add(
                $"robust_{parameter.ToString().ToLowerInvariant()}_horizon_at_zero_benefit",
                Lost,
                StandIn,
                horizons[^1]
            );
            Found.Require(
                $"The {name} benefit is 0 at a budget of 1",
                Math.Abs(found[^1].Profit) <= Slack,
                $"{found[^1].Profit:F3} USD"
            );
        }

        return horizons;
    }

    private void Joint(Attitude attitude, double budget, double[] price, double[] load)
    {
        var plan = Plan(attitude, budget, UncertainParameter.Price, UncertainParameter.Load);
        var at = Array.IndexOf(Budgets, budget);
        var name = attitude == Attitude.Robust ? "robust" : "opportunity";
        var front = plan.Totals.Diagnostics["front"]!
            .AsArray()
            .Select(point =>
                (Price: Horizon(point, UncertainParameter.Price), Load: Horizon(point, UncertainParameter.Load))
            )
            .Order()
            .ToList();
        plans.Add(plan);
        Found.Add(
            $"{name}_both_horizons",
            Lost,
            StandIn,
            Horizon(plan, UncertainParameter.Price),
            Horizon(plan, UncertainParameter.Load)
        );
        Found.Add($"{name}_both_benefit_USD", Lost, StandIn, plan.Profit);
        Found.Draw(
            Text($"{attitude} front at a budget of {budget}"),
            "Price horizon (share of the forecast)",
            "Load horizon (share of the forecast)",
            "front",
            front
        );
        Found.Draw(
            Text($"{attitude} front at a budget of {budget}"),
            "Price horizon (share of the forecast)",
            "Load horizon (share of the forecast)",
            "compromise",
            [(Horizon(plan, UncertainParameter.Price), Horizon(plan, UncertainParameter.Load))]
        );
        Found.Require(
            $"No joint {name} horizon exceeds its single one, and the compromise meets its target",
            front.Count > 2
                && front.TrueForAll(point => point.Price <= price[at] + 1e-4 && point.Load <= load[at] + 1e-4)
                && Math.Abs(plan.Profit - Target(attitude, budget)) <= Slack,
            $"{front.Count} points"
        );
    }

    /// <summary>
    /// Eq. 34 scales all revenue by 1 - α. The deterministic plan then keeps its target up to α = budget × benefit ÷
    /// revenue, and a new plan can only do better.
    /// </summary>
    private void AsPrinted(DayPlan deterministic)
    {
        const double Budget = 0.4;
        var revenue = deterministic.Profit + deterministic.Totals.OwnCost - deterministic.Totals.ForgoneRetailRevenue;
        var alpha = Budget * benefit / revenue;
        var kept = Problem(
                Load([
                    .. (
                        (string[])["grid.day_ahead_price", "grid.reserve_price", "microgrids.microgrid.retail_price"]
                    ).Select(key => Text($"{key}*={1 - alpha:R}")),
                ])
            )
            .Solve()
            .Profit;
        Found.Require(
            "Eq. 34 as printed gives at least budget × benefit ÷ revenue",
            kept >= ((1 - Budget) * benefit) - Slack,
            $"at {alpha:F4} it keeps {kept:F2} of a target of {(1 - Budget) * benefit:F2} USD"
        );
    }

    private async Task ThousandRuns()
    {
        const string Robust =
            "microgrids.microgrid.strategy={type: igdt, attitude: robust, budget: 0.4, uncertain: [price]}";
        var horizon = Horizon(Plan(Attitude.Robust, 0.4, UncertainParameter.Price), UncertainParameter.Price);
        await using var executor = await startExecutor();
        foreach (var (name, overrides) in new (string, string[])[] { ("deterministic", []), ("robust", [Robust]) })
        {
            var study = await new StudyRun(
                executor,
                Load(overrides),
                new RunSettings { DetailedRuns = 0 },
                observer: null
            ).InMemory(CancellationToken.None);
            var profit = study.Sample.Profit(0);
            var sorted = study.Sample.Profits(0).Order().ToList();
            Found.Add(
                $"monte_carlo_{name}_mean_sd_lowest_USD",
                Lost,
                StandIn,
                profit.Mean,
                profit.Sd!.Value,
                sorted[0]
            );
            Found.Draw(
                "1,000 runs of the market",
                "Benefit (USD)",
                "Share of runs below it",
                name,
                sorted.Select((value, k) => (value, (k + 1.0) / sorted.Count)).Where((_, k) => k % 10 == 9 || k == 0)
            );
            if (study.PromiseMet(0) is { } share)
            {
                Found.Require(
                    "The robust bid keeps its promise in the market",
                    study.Sample.Runs == 1000 && share >= 0.95,
                    $"in {100 * share:F1} % of 1,000 runs, with price errors of 5 % against a horizon of {100 * horizon:F1} %"
                );
            }
        }
    }
}
