using System.Text.Json.Nodes;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>A sweep's one table: a row for each case and microgrid.</summary>
internal sealed class SweepTable(IReadOnlyList<SweepAxis> axes, string command)
{
    private readonly List<SweptCase> cases = [];

    public IReadOnlyList<SweepAxis> Axes => axes;

    /// <summary>A hash of its cases, by which <c>--resume</c> knows it.</summary>
    public string? Fingerprint { get; init; }

    public string? Currency { get; init; }

    /// <summary>The first case that has a plan. The others are set against it.</summary>
    public SweptCase? First => cases.Find(each => each.Rows[0].Problem is null);

    public List<SweepRow> Rows { get; } = [];

    /// <summary>The names of the figures that any row has.</summary>
    public List<string> Figures => [.. Rows.SelectMany(row => row.Figures.Keys).Distinct()];

    public void Add(SweptCase next)
    {
        cases.Add(next);
        Rows.AddRange(next.Rows);
    }

    public JsonObject ToJson()
    {
        var json = ResultKind.Sweep.Head([], Currency);
        json["of"] = command;
        json["axes"] = List(
            axes.Select(axis => new JsonObject
            {
                ["column"] = axis.Column,
                ["keys"] = List(axis.Keys.Select(key => (JsonNode)key)),
            })
        );
        json["against_case"] = First?.Rows[0].Case;
        json["verdict"] = BestCase();
        json[ResultKind.Sweep.HashKey] = Fingerprint;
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

    /// <summary>It is null unless two cases have runs.</summary>
    private JsonObject? BestCase()
    {
        var run = cases.FindAll(each => each.Totals.Length > 0);
        Estimate Difference(int k, int j) =>
            Estimate.OfDifference(run[k].Totals, run[j].Totals, run[k].Design.With(run[j].Design));
        return run.Count < 2
            ? null
            : VerdictText.ToJson(Verdict.Of(run.ConvertAll(each => each.Totals.Average()), Difference), k =>
                run[k].Rows[0].Case
            );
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
