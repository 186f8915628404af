using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;

namespace MicrogridMarket.Simulation;

/// <summary>All that is decided before the first run.</summary>
/// <param name="Plans">Each microgrid's plan for the whole study, in the scenario's order.</param>
/// <param name="Predispatch">By day; empty if pre-dispatch is off.</param>
internal sealed record StudyPlans(Plan[] Plans, PredispatchDay[] Predispatch)
{
    private const int MaxPlanWarnings = 20;

    // Less than this many MW, summed over all periods, is rounding.
    private const double NegligibleShedding = 1e-6;

    /// <summary>One day's plans, with its pre-dispatch if there was any.</summary>
    public static StudyPlans OfDay(Plan[] plans, PredispatchDay? predispatch) =>
        new(plans, predispatch is null ? [] : [predispatch]);

    /// <summary>Joins the plans of consecutive days.</summary>
    public static StudyPlans Join(IReadOnlyList<StudyPlans> days)
    {
        if (days.Count == 1)
        {
            return days[0];
        }

        var first = Join([.. days.Take(days.Count / 2)]);
        var second = Join([.. days.Skip(days.Count / 2)]);
        return new StudyPlans(
            [.. first.Plans.Zip(second.Plans, (a, b) => a.Then(b))],
            [.. first.Predispatch, .. second.Predispatch]
        );
    }

    public IEnumerable<string> Warnings(Scenario scenario)
    {
        var unconverged = Predispatch.Where(day => !day.HasConverged).ToList();
        if (unconverged is [var first, ..])
        {
            yield return FormattableString.Invariant(
                $"Pre-dispatch stopped short of converging on {unconverged.Count} of {Predispatch.Length} days, "
            )
                + FormattableString.Invariant(
                    $"first on day {first.Day} with a gap of {100 * first.Gap:F2} %; see predispatch.csv."
                );
        }

        var planned = scenario.Microgrids.Zip(Plans, (microgrid, plan) => (microgrid.Name, Plan: plan)).ToList();
        var shedding = planned.FindAll(each => each.Plan.Unserved.Sum() > NegligibleShedding);
        if (shedding is [var (name, plan), ..])
        {
            var period = Array.FindIndex(plan.Unserved, power => power > NegligibleShedding / plan.Unserved.Length);
            yield return $"The plans of {shedding.Count} of {Plans.Length} microgrids shed load, "
                + $"first that of '{name}' in {scenario.Timeline.Describe(period)}. "
                + SheddingCause.Of(scenario, Plans, planned.FindIndex(each => each.Name == name), period);
        }

        var own = planned.SelectMany(each => each.Plan.Warnings(each.Name, scenario.Solver)).ToList();
        foreach (var warning in own.Take(MaxPlanWarnings))
        {
            yield return warning;
        }

        if (own.Count > MaxPlanWarnings)
        {
            yield return $"There are {own.Count - MaxPlanWarnings} more warnings about single plans; "
                + "see plan_gap and days in summary.json.";
        }
    }
}
