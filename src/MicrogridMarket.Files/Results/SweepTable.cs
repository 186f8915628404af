using System.Text.Json.Nodes;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>A sweep's one table: a row for each case and microgrid.</summary>
internal sealed class SweepTable(IReadOnlyList<SweepAxis> axes, string command)
{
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
        var cost = study.Sample.MeanOf(run => run.Cost);
        Rows.AddRange(
            study
                .Scenario.Microgrids.Select((microgrid, i) => (microgrid, i, profit: study.Sample.Profit(i)))
                .Select(each => new SweepRow(
                    index,
                    values,
                    each.microgrid.Name,
                    new()
                    {
                        ["profit"] = each.profit.Mean,
                        ["sd"] = each.profit.Sd,
                        ["ci95_low"] = each.profit.Ci95?[0],
                        ["ci95_high"] = each.profit.Ci95?[1],
                        ["p05"] = each.profit.P05,
                        ["cvar05"] = each.profit.Cvar05,
                        ["planned_profit"] = study.Plans.Plans[each.i].Profit(),
                        ["emission"] = study.Sample.MeanEmission(each.i),
                        ["unserved_energy"] = study.Sample.MeanUnserved(each.i),
                        ["system_cost"] = cost,
                        ["runs"] = study.Sample.Runs,
                    },
                    null
                ))
        );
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
