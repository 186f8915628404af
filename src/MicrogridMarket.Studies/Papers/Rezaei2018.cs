using System.Text.Json.Nodes;
using MicrogridMarket.Assets;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Planning;
using MicrogridMarket.Strategies;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies.Papers;

/// <summary>IGDT bidding of one microgrid. The paper calls its profit the benefit.</summary>
/// <param name="found">Takes the results.</param>
/// <param name="startExecutor">Starts whatever runs its Monte Carlo studies.</param>
internal sealed class Rezaei2018(Reproduction found, Func<Task<IStudyExecutor>> startExecutor) : Paper(found)
{
    private const string MissingInputs =
        "The paper's units, offers, prices and profiles are lost with its "
        + "tables and figures, so only the relations below can be compared.";

    // The paper's budgets for the robust and the opportunistic bid.
    private const double RobustBudget = 0.4;
    private const double OpportunityBudget = 0.2;

    // The precision of a horizon, of a benefit as a share of the deterministic one, and of MW and MWh.
    private const double HorizonTolerance = 1e-4;
    private const double RelativeBenefitTolerance = 1e-3;
    private const double PowerTolerance = 1e-9;
    private const double EnergyTolerance = 1e-7;

    // The robust bid must earn its promise in this share of this many runs.
    private const double MinShareOfRuns = 0.95;
    private const int Runs = 1000;

    // The chart of the runs shows every tenth.
    private const int ChartStride = 10;

    private static readonly double[] Budgets = [0, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1];

    private readonly List<DayPlan> plans = [];
    private double benefit;

    private double BenefitTolerance => RelativeBenefitTolerance * benefit;

    protected override async Task Compute()
    {
        Found.Citation = "Rezaei, Ahmadi, Khazali and Aghaei (2018), IEEE Transactions on Industrial Informatics";
        Found.StandIns = "the five units, the demand response, the headroom, and every profile, price and error";
        var deterministic = Problem(Load()).Solve();
        benefit = deterministic.Profit;
        Found.Add("deterministic_benefit_USD", MissingInputs, StandIn, benefit);
        foreach (var attitude in (Attitude[])[Attitude.Robust, Attitude.Opportunistic])
        {
            Joint(
                attitude,
                attitude == Attitude.Robust ? RobustBudget : OpportunityBudget,
                Curve(attitude, UncertainParameter.Price),
                Curve(attitude, UncertainParameter.Load)
            );
        }

        AsPrinted(deterministic);
        await ThousandRuns();
        CheckStorage();
        CheckConnection();
    }

    private static double Horizon(JsonNode? horizons, UncertainParameter parameter) =>
        (double)horizons![parameter.ToString().ToLowerInvariant()]!;

    private static double Horizon(DayPlan plan, UncertainParameter parameter) =>
        Horizon(plan.Totals.Diagnostics["horizons"], parameter);

    /// <summary>Follows the state of charge from each plan's powers and the battery's efficiencies alone.</summary>
    private void CheckStorage()
    {
        var loaded = Load();
        var hours = loaded.Scenario.Timeline.Hours;
        var (index, asset) = loaded.Choose(null).Assets.Index().Single(each => each.Item is Battery);
        var battery = (Battery)asset;
        double EnergyDrawn(double power) =>
            hours * (power > 0 ? power / battery.DischargeEfficiency : power * battery.ChargeEfficiency);

        var powers = plans.ConvertAll(plan => plan.Plan.Assets[index].Power);
        var largestDrift = powers.Max(day => Math.Abs(day.Sum(EnergyDrawn)));
        var plansThatUseIt = powers.Count(day => day.Max() > PowerTolerance);
        Found.Require(
            "Storage ends where it began",
            largestDrift < EnergyTolerance && plansThatUseIt > 0,
            $"by its powers and losses, in all {plans.Count} plans, of which {plansThatUseIt} use it"
        );
    }

    private void CheckConnection()
    {
        var limit = Load().Choose(null).ConnectionLimit;
        var widest = plans.Max(plan =>
            plan.Energy.Zip(plan.Reserve, (energy, reserve) => Math.Abs(energy) + reserve).Max()
        );
        Found.Require(
            "Exchange and reserve stay within the connection",
            widest <= limit + PowerTolerance,
            $"they reach {widest:F3} of {limit} MW"
        );
    }

    private DayPlan Plan(Attitude attitude, double budget, params UncertainParameter[] parameters) =>
        new IgdtStrategy
        {
            Attitude = attitude,
            Budget = budget,
            Uncertain = parameters,
        }.Plan(Problem(Load()));

    private double Target(Attitude attitude, double budget) =>
        benefit * (attitude == Attitude.Robust ? 1 - budget : 1 + budget);

    /// <summary>One parameter's horizon at each budget.</summary>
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
            horizons[0] <= HorizonTolerance && NeverFalls(horizons, HorizonTolerance),
            $"it rises to {horizons[^1]:F4} at a budget of 1"
        );

        // A horizon of 1 is a physical limit, and there the benefit need not be at its target.
        var tight = Enumerable.Range(0, Budgets.Length).Where(k => horizons[k] < 1).ToList();
        var miss = tight.Max(k => Math.Abs(found[k].Profit - Target(attitude, Budgets[k])));
        Found.Require(
            $"The {name} benefit is (1 {(attitude == Attitude.Robust ? "-" : "+")} budget) × the deterministic one",
            miss <= BenefitTolerance,
            $"within {miss:F3} USD at the {tight.Count} budgets whose horizon is below 1"
        );
        if (attitude == Attitude.Robust)
        {
            Found.Add(
                $"robust_{parameter.ToString().ToLowerInvariant()}_horizon_at_zero_benefit",
                MissingInputs,
                StandIn,
                horizons[^1]
            );
            Found.Require(
                $"The {name} benefit is 0 at a budget of 1",
                Math.Abs(found[^1].Profit) <= BenefitTolerance,
                $"{found[^1].Profit:F3} USD"
            );
        }

        return horizons;
    }

    /// <summary>Both horizons at once, set beside the curves of each alone.</summary>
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
        double[] horizons = [Horizon(plan, UncertainParameter.Price), Horizon(plan, UncertainParameter.Load)];
        if (attitude == Attitude.Robust)
        {
            Found.Add("robust_both_horizons", MissingInputs, StandIn, horizons);
        }
        else
        {
            Found.AddForInformation("opportunity_both_horizons", MissingInputs, horizons);
        }
        Found.Add($"{name}_both_benefit_USD", MissingInputs, StandIn, plan.Profit);
        void Draw(string series, IEnumerable<(double Price, double Load)> points) =>
            Found.Draw(
                Invariant($"{attitude} front at a budget of {budget}"),
                "Price horizon (share of the forecast)",
                "Load horizon (share of the forecast)",
                series,
                points
            );

        Draw("front", front);
        Draw("compromise", [(horizons[0], horizons[1])]);
        Found.Require(
            $"No joint {name} horizon exceeds its single one, and the compromise meets its target",
            front.Count > 2
                && front.TrueForAll(point =>
                    point.Price <= price[at] + HorizonTolerance && point.Load <= load[at] + HorizonTolerance
                )
                && Math.Abs(plan.Profit - Target(attitude, budget)) <= BenefitTolerance,
            $"{front.Count} points"
        );
    }

    /// <summary>
    /// Eq. 34 scales all revenue by 1 - α. The deterministic plan then keeps its target up to α = budget × benefit ÷
    /// revenue, and a new plan can only do better.
    /// </summary>
    private void AsPrinted(DayPlan deterministic)
    {
        string[] prices = ["grid.day_ahead_price", "grid.reserve_price", "microgrids.microgrid.retail_price"];
        var revenue = deterministic.Profit + deterministic.Totals.OwnCost - deterministic.Totals.ForgoneRetailRevenue;
        var alpha = RobustBudget * benefit / revenue;
        var target = Target(Attitude.Robust, RobustBudget);
        var kept = Problem(Load([.. prices.Select(key => Invariant($"{key}*={1 - alpha:R}"))])).Solve().Profit;
        Found.Require(
            "Eq. 34 as printed gives at least budget × benefit ÷ revenue",
            kept >= target - BenefitTolerance,
            $"at {alpha:F4} it keeps {kept:F2} of a target of {target:F2} USD"
        );
    }

    private async Task ThousandRuns()
    {
        var robust = Invariant(
            $"microgrids.microgrid.strategy={{type: igdt, budget: {RobustBudget}, uncertain: [price]}}"
        );
        var horizon = Horizon(Plan(Attitude.Robust, RobustBudget, UncertainParameter.Price), UncertainParameter.Price);
        await using var executor = await startExecutor();
        foreach (var (name, overrides) in new (string, string[])[] { ("deterministic", []), ("robust", [robust]) })
        {
            var study = await new StudyRun(
                executor,
                Load(overrides),
                new RunSettings { DetailedRuns = 0 },
                observer: null
            ).InMemory(CancellationToken.None);
            var profit = study.Sample.Profit(0);
            var sorted = study.Sample.Profits(0).Order().ToList();
            Found.AddForInformation(
                $"monte_carlo_{name}_mean_sd_lowest_USD",
                MissingInputs,
                profit.Mean,
                profit.Sd!.Value,
                sorted[0]
            );
            Found.Draw(
                "1,000 runs of the market",
                "Benefit (USD)",
                "Share of runs below it",
                name,
                sorted
                    .Select((value, k) => (value, (k + 1.0) / sorted.Count))
                    .Where((_, k) => (k + 1) % ChartStride == 0 || k == 0)
            );
            if (study.PromiseMet(0) is { } share)
            {
                Found.Require(
                    "The robust bid keeps its promise in the market",
                    study.Sample.Runs == Runs && share >= MinShareOfRuns,
                    $"in {100 * share:F1} % of {Runs:N0} runs, ",
                    $"with price errors of 5 % against a horizon of {100 * horizon:F1} %"
                );
            }
        }
    }
}
