using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Simulation;

/// <summary>All that is decided before the first run.</summary>
/// <param name="Plans">Each microgrid's plan for the whole study, in the scenario's order.</param>
/// <param name="Predispatch">By day; empty if pre-dispatch is off.</param>
internal sealed record StudyPlans(Plan[] Plans, PredispatchDay[] Predispatch)
{
    public IEnumerable<string> Warnings(Scenario scenario)
    {
        if (Predispatch.Where(day => !day.HasConverged).ToList() is [var first, ..] unsettled)
        {
            yield return FormattableString.Invariant(
                $"Pre-dispatch stopped short of converging on {unsettled.Count} of {Predispatch.Length} days, first on day {first.Day} with a gap of {100 * first.Gap:F2} %; see predispatch.csv.");
        }

        if (scenario.Microgrids.Zip(Plans).Where(each => each.Second.Unserved.Sum() > 1e-6).ToList() is [var (microgrid, plan), ..] shedding)
        {
            yield return $"The plans of {shedding.Count} of {Plans.Length} microgrids shed load, first that of '{microgrid.Name}' in " +
                $"{scenario.Timeline.Describe(Array.FindIndex(plan.Unserved, power => power > 0))}. " +
                "A plan sheds where supply is short or dearer than lost load, and where a unit's min_power would have to be spilled.";
        }

        foreach (var warning in scenario.Microgrids.Zip(Plans).SelectMany(each => each.Second.Warnings(each.First.Name, scenario.Solver)).Take(20))
        {
            yield return warning;
        }
    }
}
