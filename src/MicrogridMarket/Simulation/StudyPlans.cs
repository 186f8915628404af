using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;

namespace MicrogridMarket.Simulation;

/// <summary>All that is decided before the first run.</summary>
/// <param name="Plans">Each microgrid's plan for the whole study, in the scenario's order.</param>
/// <param name="Predispatch">By day; empty if pre-dispatch is off.</param>
internal sealed record StudyPlans(Plan[] Plans, PredispatchDay[] Predispatch)
{
    /// <summary>Joins the plans of consecutive days.</summary>
    public static StudyPlans Join(IReadOnlyList<StudyPlans> days)
    {
        if (days.Count == 1)
        {
            return days[0];
        }

        var (first, second) = (Join([.. days.Take(days.Count / 2)]), Join([.. days.Skip(days.Count / 2)]));
        return new StudyPlans([.. first.Plans.Zip(second.Plans, (a, b) => a.Then(b))], [.. first.Predispatch, .. second.Predispatch]);
    }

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

        var own = scenario.Microgrids.Zip(Plans).SelectMany(each => each.Second.Warnings(each.First.Name, scenario.Solver)).ToList();
        foreach (var warning in own.Count <= 20 ? own : [.. own[..20], $"There are {own.Count - 20} more warnings about single plans; see plan_gap and days in summary.json."])
        {
            yield return warning;
        }
    }
}
