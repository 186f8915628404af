using System.Text.Json.Nodes;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>One study under several strategies, on the same draws, and the files that set them side by side.</summary>
internal sealed class Comparison
{
    /// <summary>Stands for the sum of the chosen microgrids. No microgrid's name can be empty.</summary>
    public const string Together = "";

    private readonly Summary first;

    /// <param name="studies">Each strategy's label and results.</param>
    /// <param name="chosen">The indices of the microgrids that were given the strategies.</param>
    public Comparison(IReadOnlyList<(string Label, Summary Results)> studies, int[] chosen)
    {
        first = studies[0].Results;
        var isRandom = studies.Any(study => study.Results.Scenario.IsRandom);
        List<(string Name, int[] Members)> subjects =
        [
            .. chosen.Select(i => (first.Scenario.Microgrids[i].Name, new[] { i })),
        ];
        foreach (var (name, members) in chosen.Length > 1 ? subjects.Prepend((Together, chosen)) : subjects)
        {
            var profits = studies
                .Select(study =>
                    Weighted.Sum(
                        members.Select(i => study.Results.Sample.Profits(i).ToArray()),
                        members.Select(_ => 1.0)
                    )
                )
                .ToList();
            foreach (var (k, (label, results)) in studies.Index())
            {
                Strategies.Add(
                    new StrategyRow(
                        name,
                        label,
                        Estimate.Of(profits[k], isRandom),
                        members.Sum(i => results.Plans.Plans[i].Profit()),
                        members is [var only] ? results.PromiseMet(only) : null
                    )
                );
                Differences.AddRange(
                    studies
                        .Take(k)
                        .Select(
                            (other, j) =>
                                new DifferenceRow(
                                    name,
                                    label,
                                    other.Label,
                                    Estimate.Of(profits[k].Zip(profits[j], (a, b) => a - b), isRandom)
                                )
                        )
                );
            }
        }
    }

    public List<StrategyRow> Strategies { get; } = [];

    public List<DifferenceRow> Differences { get; } = [];

    /// <summary>The number of runs in the statistics.</summary>
    public int Runs => first.Sample.Runs - first.Sample.FirstRun;

    /// <summary>The labels of the finished comparison in a folder, if there is one.</summary>
    public static IEnumerable<string> LabelsIn(ResultsFolder folder) =>
        (ResultKind.Read(folder.PathOf(ResultsFolder.Summary))?["strategies"] as JsonArray)
            ?.OfType<JsonObject>()
            .Select(row => $"{row["strategy"]}")
        ?? [];

    public JsonObject ToJson() =>
        ResultKind.Compare.Head(
            new()
            {
                ["seed"] = first.Scenario.MonteCarlo.Seed,
                ["runs"] = first.Sample.Runs,
                ["first_run_in_statistics"] = first.Sample.FirstRun,
                ["strategies"] = List(
                    Strategies.Select(row => new JsonObject
                    {
                        ["microgrid"] = row.Microgrid == Together ? null : row.Microgrid,
                        ["strategy"] = row.Strategy,
                        ["profit"] = Summary.ToJson(row.Profit),
                        ["planned_profit"] = Number(row.PlannedProfit),
                        ["promise_met"] = Number(row.PromiseMet),
                    })
                ),
                ["differences"] = List(
                    Differences.Select(row => new JsonObject
                    {
                        ["microgrid"] = row.Microgrid == Together ? null : row.Microgrid,
                        ["strategy"] = row.Strategy,
                        ["against"] = row.Against,
                        ["difference"] = Summary.ToJson(row.Difference),
                    })
                ),
            }
        );

    public void Write(ResultsFolder folder)
    {
        var strategies = new CsvFile(
            folder.Create("strategies.csv"),
            "microgrid,strategy,mean,sd,ci95_low,ci95_high,p05,cvar05,planned_profit,promise_met"
        );
        foreach (var row in Strategies)
        {
            Add(strategies.Add(row.Microgrid).Add(row.Strategy), row.Profit)
                .Add(row.Profit.P05)
                .Add(row.Profit.Cvar05)
                .Add(row.PlannedProfit)
                .Add(row.PromiseMet)
                .EndRow();
        }

        var differences = new CsvFile(
            folder.Create("differences.csv"),
            "microgrid,strategy,against,mean,sd,ci95_low,ci95_high"
        );
        foreach (var row in Differences)
        {
            Add(differences.Add(row.Microgrid).Add(row.Strategy).Add(row.Against), row.Difference).EndRow();
        }

        folder.Summarise(ToJson());
    }

    private static CsvFile Add(CsvFile file, Estimate estimate) =>
        file.Add(estimate.Mean).Add(estimate.Sd).Add(estimate.Ci95?[0]).Add(estimate.Ci95?[1]);

    internal sealed record StrategyRow(
        string Microgrid,
        string Strategy,
        Estimate Profit,
        double PlannedProfit,
        double? PromiseMet
    );

    /// <summary>The profit under one strategy less that under another, run by run.</summary>
    internal sealed record DifferenceRow(string Microgrid, string Strategy, string Against, Estimate Difference);
}
