using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Planning;
using MicrogridMarket.Solving;
using MicrogridMarket.Studies.Execution;
using MicrogridMarket.Tradeoffs;

namespace MicrogridMarket.Studies.Papers;

/// <summary>
/// The studies of one paper. They only change keys of its shipped scenarios and call what the commands call.
/// </summary>
internal abstract class Paper(Reproduction found)
{
    // These say whether a figure rests on invented inputs, or only on those that the paper gives.
    protected const bool StandIn = true;
    protected const bool AsGiven = false;

    protected Reproduction Found => found;

    public async Task Reproduce()
    {
        await Compute();
        var missing = found.Uncomputed.ToList();
        found.Require(
            "Every stored figure is computed",
            missing.Count == 0,
            $"{(missing.Count == 0 ? "none is left out" : $"not {string.Join(", ", missing)}")}"
        );
    }

    protected abstract Task Compute();

    /// <summary>Works on the items in parallel, and keeps their order.</summary>
    protected static TResult[] Each<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work) =>
        InParallel.Map(items, Environment.ProcessorCount, work);

    protected static string Invariant(FormattableString text) => FormattableString.Invariant(text);

    protected static bool NeverFalls(IEnumerable<double> values, double tolerance) =>
        values.Zip(values.Skip(1)).All(pair => pair.Second >= pair.First - tolerance);

    protected static double Cost(DayPlan plan) => ExactFront.CostOf(plan);

    /// <summary>Cost and emission as objectives to be maximised, which is how fronts are compared.</summary>
    protected static double[][] Objectives(IEnumerable<DayPlan> plans) =>
        [.. plans.Select(plan => new[] { -Cost(plan), -plan.Emission })];

    protected static PlanningProblem Problem(LoadedScenario loaded, string? microgrid = null) =>
        Schedule.Problem(loaded.Scenario, loaded.Choose(microgrid));

    protected string PathOf(string file) => Path.Combine(found.Folder, file);

    protected LoadedScenario Load(params string[] overrides) => ScenarioReader.Load(found.Folder, overrides);

    protected async Task<SweepTable> Sweep(string file, string[] overrides, string axis, bool isScale) =>
        await new Sweep(PathOf(file), overrides, [SweepAxis.Parse(axis, isScale)]).Schedule(
            new InProcessExecutor(Catalog.Default),
            name: null,
            allDays: false,
            observer: null,
            CancellationToken.None
        );

    protected void DrawFront(string chart, string series, IEnumerable<(double Cost, double Emission)> points) =>
        found.Draw(chart, "Cost (USD)", "Emission (kg)", series, points);
}
