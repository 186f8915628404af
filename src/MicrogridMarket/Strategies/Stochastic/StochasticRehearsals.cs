using System.Text.Json.Nodes;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Planning;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Strategies;

/// <summary>The steps by which a stochastic plan is improved, and the test that each must pass.</summary>
internal sealed class StochasticRehearsals(StochasticStrategy strategy) : IRehearsing
{
    private const int DefaultCount = 1000;

    // The default gives each half of the rehearsals this many outcomes in the tail, but is at most the second number.
    private const int OutcomesInTail = 25;
    private const int MostByDefault = 5000;

    // In a large study the default falls, so that assets × periods × rehearsals stay below this, down to the second
    // number.
    private const double MaxWork = 4e7;
    private const int FewestByDefault = 100;

    // A gain below this share of the profit is the work of ticks and tolerances.
    private const double NegligibleGain = 1e-6;

    private static readonly Step[] ForMean =
    [
        new("sampled_plan", Change.SampledPlan, IsForRisk: false),
        new("rehearsed_plan", Change.RehearsedPlan, IsForRisk: false),
        new("position", Change.Position, IsForRisk: false),
        new("reserve_floor", Change.ReserveFloor, IsForRisk: false),
    ];

    // These come after the others, so that caution is always judged against the best risk-neutral plan.
    private static readonly Step[] ForRisk =
    [
        new("deterministic_plan", Change.FirstPlan, IsForRisk: true),
        new("cautious_sampled_plan", Change.SampledPlan, IsForRisk: true),
        new("cautious_rehearsed_plan", Change.RehearsedPlan, IsForRisk: true),
        new("cautious_position", Change.Position, IsForRisk: true),
    ];

    private readonly Step[] steps = strategy.CvarWeight > 0 ? [.. ForMean, .. ForRisk] : ForMean;

    private enum Change
    {
        FirstPlan,
        SampledPlan,
        RehearsedPlan,
        Position,
        ReserveFloor,
    }

    public IReadOnlyList<string> Steps => Array.ConvertAll(steps, step => step.Name);

    public int CountFor(long size)
    {
        var wanted =
            strategy.CvarWeight > 0
                ? Math.Clamp(Math.Round(2 * OutcomesInTail / strategy.Tail), DefaultCount, MostByDefault)
                : DefaultCount;
        return strategy.Rehearsals ?? (int)Math.Clamp(MaxWork / size, FewestByDefault, wanted);
    }

    public Plan? Revise(MarketSetup setup, Microgrid microgrid, RevisionRequest request)
    {
        var step = steps[request.Step];
        var attitude = step.IsForRisk ? strategy : strategy with { CvarWeight = 0 };
        var replanner = new Replanner(setup, microgrid, request.First, attitude);

        // A microgrid that keeps to its award, or has none, cannot hedge with it.
        var hedges =
            microgrid.Markets == Participation.Both ? new HedgeFitter(setup, request.Current, request.Rehearsal) : null;
        return step.Change switch
        {
            Change.FirstPlan => request.First,
            Change.SampledPlan => replanner.OnOwnSamples(),
            Change.RehearsedPlan => replanner.On(
                new RehearsedDays(setup, microgrid, request.Rehearsal, request.HasNeighbours)
            ),
            Change.Position => hedges?.WithPositions(attitude.CvarWeight, attitude.Tail),
            _ => hedges?.WithReserveFloors(),
        };
    }

    /// <summary>
    /// Eq. (T8). The deterministic plan was not fitted to anything, so it wins back its place by any margin.
    /// </summary>
    public bool Prefers(int step, double[] revised, double[] current)
    {
        var weight = steps[step].IsForRisk ? strategy.CvarWeight : 0;
        double[] inTail =
        [
            .. Tail.Scores(revised, strategy.Tail).Zip(Tail.Scores(current, strategy.Tail), (a, b) => a - b),
        ];
        var gain = Estimate.Of(
            inTail.Select((tailGain, k) => ((1 - weight) * (revised[k] - current[k])) + (weight * tailGain)),
            new RunDesign(IsRandom: false)
        );
        var least = steps[step].Change == Change.FirstPlan ? gain.Mean : gain.Ci95![0];
        return least > NegligibleGain * (1 + Math.Abs(current.Average())) && (weight == 0 || inTail.Average() >= 0);
    }

    public Plan Conclude(Plan plan, Rehearsal rehearsal, IReadOnlyList<int> keptSteps)
    {
        // A new plan replaces all that came before it.
        var lastPlan = keptSteps.LastOrDefault(step => steps[step].Change < Change.Position);
        Step[] inForce =
        [
            .. keptSteps
                .Where(step => step >= lastPlan)
                .Select(step => steps[step])
                .Where(step => step.Change != Change.FirstPlan),
        ];

        // The days value a change in the stores at their own prices, and the accounts at the last day's.
        var revaluation = rehearsal.Profits.Average() - (rehearsal.DayProfits.Sum() / rehearsal.Count);
        PlanTotals Rehearsed(PlanTotals totals, int day)
        {
            var profits = Array.ConvertAll(rehearsal.ProfitsOn(day), profit =>
                profit + (day == plan.Days.Length - 1 ? revaluation : 0)
            );
            var scenarios = totals.Diagnostics["scenarios"]?.DeepClone()
                ?? StochasticStrategy.ScenarioRows([1], [totals.Profit]);
            return totals with
            {
                Profit = profits.Average(),
                ProfitBeforeRehearsals = totals.Profit,
                Outlook = null,
                Amounts = new()
                {
                    ["expected_profit"] = profits.Average(),
                    ["cvar"] = Tail.Scores(profits, strategy.Tail).Average(),
                },
                Diagnostics = new()
                {
                    ["scenarios"] = scenarios,
                    ["rehearsals"] = rehearsal.Count,
                    ["revisions"] = new JsonArray([.. inForce.Select(step => (JsonNode)step.Name)]),
                },
                ChangesNothing = inForce.Length == 0 ? "no other plan or bid was clearly better in rehearsals" : null,
            };
        }

        return plan with
        {
            Days = [.. plan.Days.Select(Rehearsed)],
        };
    }

    private sealed record Step(string Name, Change Change, bool IsForRisk);
}
