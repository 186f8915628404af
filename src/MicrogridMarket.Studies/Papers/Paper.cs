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
    protected const bool StandIn = true;
    protected const bool AsGiven = false;

    protected Reproduction Found => found;

    public abstract Task Reproduce();

    protected static TResult[] Each<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work) =>
        InParallel.Map(items, Environment.ProcessorCount, work);

    protected static string Text(FormattableString text) => FormattableString.Invariant(text);

    protected static bool NeverFalls(IEnumerable<double> values, double slack) =>
        values.Zip(values.Skip(1)).All(pair => pair.Second >= pair.First - slack);

    protected static double Cost(DayPlan plan) => ExactFront.CostOf(plan);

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
