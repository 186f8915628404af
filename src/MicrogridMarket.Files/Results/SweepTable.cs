using System.Text.Json.Nodes;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>A sweep's one table: a row for each case and microgrid.</summary>
internal sealed class SweepTable(IReadOnlyList<SweepAxis> axes, string command)
{
    // For each case of runs that has a plan, the microgrids' summed profit in each run.
    private readonly List<(int Case, double[] Profits)> totals = [];

    // The first such case, which the others are set against.
    private Summary? first;
    private bool isRandom;

    public IReadOnlyList<SweepAxis> Axes => axes;

    public List<SweepRow> Rows { get; } = [];

    /// <summary>The names of the figures that any row has.</summary>
    public List<string> Figures => [.. Rows.SelectMany(row => row.Figures.Keys).Distinct()];

    public void Add(int index, string[] values, string microgrid, ScheduleOutcome swept)
    {
        var figures = new OrderedDictionary<string, double?>();
        if (swept.Plan?.Days is { } days)
        {
            figures["profit"] = days.Sum(day => day.Profit);
            figures["cost"] = days.Sum(day => day.RetailRevenue - day.Profit);
            figures["emission"] = days.Sum(day => day.Emission);
            figures["gap"] = days.Max(day => day.Gap);
            var firstProfit = Rows.Find(row => row.Problem is null)?.Figures["profit"];
            figures["gain"] = figures["profit"] - firstProfit ?? 0;
            foreach (var (name, amount) in days.SelectMany(day => day.Amounts.Concat(day.EstimationCosts)))
            {
                figures[name] = (figures.GetValueOrDefault(name) ?? 0) + amount;
            }

            foreach (var (name, horizon) in days[0].Diagnostics["horizons"]?.AsObject() ?? [])
            {
                figures[$"{name}_horizon"] = (double?)horizon;
            }
        }

        Rows.Add(new SweepRow(index, values, microgrid, figures, swept.Problem));
    }

    public void Add(int index, string[] values, Summary study)
    {
        var sample = study.Sample;
        var baseline = first ??= study;
        isRandom |= study.Scenario.IsRandom;
        var places = baseline.Scenario.Microgrids.Index().ToDictionary(each => each.Item.Name, each => each.Index);
        var cost = sample.MeanOf(run => run.Cost);
        var costChange = Paired(study, baseline, run => sample.SystemIn(run).Cost - baseline.Sample.SystemIn(run).Cost);
        foreach (var (i, microgrid) in study.Scenario.Microgrids.Index())
        {
            var profit = sample.Profit(i);
            var gain = places.TryGetValue(microgrid.Name, out var place)
                ? Paired(study, baseline, run => sample.ProfitIn(i, run) - baseline.Sample.ProfitIn(place, run))
                : null;
            var figures = new OrderedDictionary<string, double?>
            {
                ["profit"] = profit.Mean,
                ["sd"] = profit.Sd,
                ["ci95_low"] = profit.Ci95?[0],
                ["ci95_high"] = profit.Ci95?[1],
                ["p05"] = profit.P05,
                ["cvar05"] = profit.Cvar05,
                ["planned_profit"] = study.Plans.Plans[i].Profit(),
                ["emission"] = sample.MeanEmission(i),
                ["unserved_energy"] = sample.MeanUnserved(i),
                ["system_cost"] = cost,
                ["runs"] = sample.Runs,
                ["gain"] = gain?.Mean,
                ["gain_ci95_low"] = gain?.Ci95?[0],
                ["gain_ci95_high"] = gain?.Ci95?[1],
                ["system_cost_change"] = costChange?.Mean,
                ["system_cost_change_ci95_low"] = costChange?.Ci95?[0],
                ["system_cost_change_ci95_high"] = costChange?.Ci95?[1],
            };
            Rows.Add(new SweepRow(index, values, microgrid.Name, figures, Problem: null));
        }

        var everyone = Enumerable.Range(0, study.Scenario.Microgrids.Count);
        totals.Add((index, Weighted.Sum(everyone.Select(i => sample.Profits(i).ToArray()), everyone.Select(_ => 1.0))));
    }

    public JsonObject ToJson()
    {
        var json = ResultKind.Sweep.Head([]);
        json["of"] = command;
        json["axes"] = List(
            axes.Select(axis => new JsonObject
            {
                ["column"] = axis.Column,
                ["keys"] = List(axis.Keys.Select(key => (JsonNode)key)),
            })
        );
        json["against_case"] = Rows.Find(row => row.Problem is null)?.Case;
        json["verdict"] = totals.Count < 2 ? null : VerdictText.ToJson(BestCase(), k => totals[k].Case);
        json["rows"] = List(
            Rows.Select(row => new JsonObject([
                new("case", row.Case),
                .. axes.Zip(row.Values, (axis, value) =>
                    KeyValuePair.Create(axis.Column, Number(UserText.Number(value)) ?? (JsonNode?)value)
                ),
                new("microgrid", row.Microgrid),
                .. row.Figures.Select(figure => KeyValuePair.Create(figure.Key, Number(figure.Value))),
                new("problem", row.Problem),
            ]))
        );
        return json;
    }

    public void Write(ResultsFolder folder)
    {
        var figures = Figures;
        var file = new CsvFile(
            folder.Create("sweep.csv"),
            string.Join(
                ',',
                ["case", .. axes.Select(axis => CsvFile.Cell(axis.Column)), "microgrid", .. figures, "problem"]
            )
        );
        foreach (var row in Rows)
        {
            row.Values.Aggregate(file.Add(row.Case), (line, value) => line.Add(value)).Add(row.Microgrid);
            figures
                .Aggregate(file, (line, name) => line.Add(row.Figures.GetValueOrDefault(name)))
                .Add(row.Problem ?? "")
                .EndRow();
        }

        folder.Summarise(ToJson());
    }

    /// <summary>A difference over the runs that count in both studies. It is null if there are none.</summary>
    private static Estimate? Paired(Summary study, Summary baseline, Func<int, double> differenceIn)
    {
        var firstRun = Math.Max(study.Sample.FirstRun, baseline.Sample.FirstRun);
        var count = Math.Min(study.Sample.Runs, baseline.Sample.Runs) - firstRun;
        var isRandom = study.Scenario.IsRandom || baseline.Scenario.IsRandom;
        return count < 1 ? null : Estimate.Of(Enumerable.Range(firstRun, count).Select(differenceIn), isRandom);
    }

    private Verdict BestCase() =>
        Verdict.Of(totals.ConvertAll(each => each.Profits.Average()), (k, j) =>
            Estimate.OfDifference(totals[k].Profits, totals[j].Profits, isRandom)
        );
}

/// <param name="Case">From 0.</param>
/// <param name="Values">By axis.</param>
/// <param name="Microgrid">Its name.</param>
/// <param name="Figures">By their columns.</param>
/// <param name="Problem">Why the case has no plan.</param>
internal sealed record SweepRow(
    int Case,
    string[] Values,
    string Microgrid,
    OrderedDictionary<string, double?> Figures,
    string? Problem
);
