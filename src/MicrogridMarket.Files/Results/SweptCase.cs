using MicrogridMarket.Participants;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Files.Results;

/// <summary>All that a sweep keeps of one case. A resumed sweep reads it back.</summary>
/// <param name="Rows">One for each microgrid.</param>
/// <param name="Warnings">What the user is told of it.</param>
internal sealed record SweptCase(SweepRow[] Rows, string[] Warnings)
{
    /// <summary>The microgrids' summed profit in each run that counts. It is empty for a schedule.</summary>
    public double[] Totals { get; init; } = [];

    public RunDesign Design { get; init; }

    /// <summary>Only the first case of runs has this, for the others to be paired with.</summary>
    public SweepBaseline? Baseline { get; init; }

    public static SweptCase WithNoPlan(int index, string[] values, string microgrid, string problem) =>
        new([new SweepRow(index, values, microgrid, [], problem)], [problem]);

    /// <param name="index">From 0.</param>
    /// <param name="values">By axis.</param>
    /// <param name="alone">Its scenario, with the one microgrid that was planned.</param>
    /// <param name="swept">What came of that.</param>
    /// <param name="first">The first case that has a plan, if it came earlier.</param>
    public static SweptCase OfSchedule(
        int index,
        string[] values,
        Scenario alone,
        ScheduleOutcome swept,
        SweptCase? first
    )
    {
        var microgrid = alone.Microgrids[0].Name;
        if (swept.Plan is not { Days: var days } plan)
        {
            return WithNoPlan(index, values, microgrid, swept.Problem!);
        }

        var figures = new OrderedDictionary<string, double?>
        {
            ["profit"] = plan.Profit(),
            ["cost"] = days.Sum(day => day.RetailRevenue - day.Profit),
            ["emission"] = days.Sum(day => day.Emission),
            ["gap"] = days.Max(day => day.Gap),
        };
        foreach (var (name, amount) in days.SelectMany(day => day.Amounts.Concat(day.EstimationCosts)))
        {
            figures[name] = (figures.GetValueOrDefault(name) ?? 0) + amount;
        }

        foreach (var (name, horizon) in days[0].Diagnostics["horizons"]?.AsObject() ?? [])
        {
            figures[$"{name}_horizon"] = (double?)horizon;
        }

        figures["gain"] = plan.Profit() - first?.Rows[0].Figures["profit"] ?? 0;
        return new(
            [new SweepRow(index, values, microgrid, figures, Problem: null)],
            [.. plan.Warnings(microgrid, alone.Solver)]
        );
    }

    /// <summary>The same for a case of runs.</summary>
    public static SweptCase OfStudy(int index, string[] values, Summary study, SweptCase? first)
    {
        var sample = study.Sample;
        var names = study.Scenario.Microgrids.Select(microgrid => microgrid.Name).ToList();
        var design = study.Scenario.Design;
        var costs = sample.ByRun(run => run.Cost);
        var baseline = first?.Baseline
            ?? new SweepBaseline(
                sample.FirstRun,
                costs,
                names.Index().ToDictionary(each => each.Item, each => sample.ProfitsByRun(each.Index))
            );

        // A difference is taken over the runs that count in both cases. A pair must not be parted.
        var ofDifference = design.With(first?.Design ?? default);
        var firstRun = Math.Max(sample.FirstRun, baseline.FirstRun);
        firstRun += firstRun % ofDifference.RunsInAGroup;
        Estimate? Paired(double[] own, double[]? other) =>
            other is null || Math.Min(own.Length, other.Length) <= firstRun
                ? null
                : Estimate.OfDifference(own.Skip(firstRun), other.Skip(firstRun), ofDifference);

        var cost = sample.MeanOf(run => run.Cost);
        var costChange = Paired(costs, baseline.Costs);
        SweepRow RowOf(string name, int i)
        {
            var profit = sample.Profit(i);
            var gain = Paired(sample.ProfitsByRun(i), baseline.Profits.GetValueOrDefault(name));
            var figures = new OrderedDictionary<string, double?>
            {
                ["profit"] = profit.Mean,
                ["sd"] = profit.Sd,
                ["ci95_low"] = profit.Ci95?[0],
                ["ci95_high"] = profit.Ci95?[1],
                ["p05"] = profit.P05,
                ["cvar05"] = profit.Cvar05,
                ["planned_profit"] = study.Plans.Plans[i].Profit(),
                ["emission"] = sample.Mean(i, "emission"),
                ["unserved_energy"] = sample.Mean(i, "unserved_energy"),
                ["system_cost"] = cost,
                ["runs"] = sample.Runs,
                ["gain"] = gain?.Mean,
                ["gain_ci95_low"] = gain?.Ci95?[0],
                ["gain_ci95_high"] = gain?.Ci95?[1],
                ["system_cost_change"] = costChange?.Mean,
                ["system_cost_change_ci95_low"] = costChange?.Ci95?[0],
                ["system_cost_change_ci95_high"] = costChange?.Ci95?[1],
            };
            return new SweepRow(index, values, name, figures, Problem: null);
        }

        return new([.. names.Select(RowOf)], [.. study.Warnings])
        {
            Totals = sample.ProfitsByRun(Enumerable.Range(0, names.Count))[sample.FirstRun..],
            Design = design,
            Baseline = first is null ? baseline : null,
        };
    }
}

/// <param name="FirstRun">The first that counts in the statistics.</param>
/// <param name="Costs">The system's, by run.</param>
/// <param name="Profits">By microgrid's name, and then by run.</param>
internal sealed record SweepBaseline(int FirstRun, double[] Costs, Dictionary<string, double[]> Profits);
