using System.Text.Json.Nodes;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>The tables and the summary of a <see cref="Comparison"/>.</summary>
internal static class ComparisonFiles
{
    private const string EstimateColumns = "mean,sd,ci95_low,ci95_high";
    private const string TailColumns =
        "cvar05_ci95_low,cvar05_ci95_high,upside95,upside95_ci95_low,upside95_ci95_high,replay";

    public static JsonObject ToJson(this Comparison comparison) =>
        ResultKind.Compare.Head(
            new()
            {
                ["compared"] = comparison.IsOfDesigns ? "design" : "strategy",
                ["seed"] = comparison.First.Scenario.MonteCarlo.Seed,
                ["runs"] = comparison.First.Sample.Runs,
                ["first_run_in_statistics"] = comparison.First.Sample.FirstRun,
                ["verdict"] = VerdictText.ToJson(comparison.Verdict, k => comparison.LabelOf(k)),
                ["strategies"] = List(comparison.Strategies.Select(ToJson)),
                ["differences"] = List(comparison.Differences.Select(ToJson)),
                ["effects"] = List(comparison.Effects.Select(ToJson)),
            },
            comparison.First.Scenario.Currency
        );

    public static void Write(this Comparison comparison, ResultsFolder folder)
    {
        var strategies = new CsvFile(
            folder.Create("strategies.csv"),
            $"microgrid,strategy,{EstimateColumns},p05,cvar05,planned_profit,promise_met,{TailColumns}"
        );
        foreach (var (microgrid, strategy, figures, planned, promiseMet) in comparison.Strategies)
        {
            strategies
                .Add(microgrid)
                .Add(strategy)
                .Add(figures.Profit)
                .Add(figures.Profit.P05)
                .Add(figures.Profit.Cvar05);
            strategies.Add(planned).Add(promiseMet).AddTails(figures).EndRow();
        }

        var differences = new CsvFile(
            folder.Create("differences.csv"),
            $"microgrid,strategy,against,{EstimateColumns},cvar05,{TailColumns}"
        );
        foreach (var (microgrid, strategy, against, figures) in comparison.Differences)
        {
            differences.Add(microgrid).Add(strategy).Add(against).Add(figures.Profit);
            differences.Add(figures.Worst.Mean).AddTails(figures).EndRow();
        }

        var effects = new CsvFile(folder.Create("effects.csv"), $"measure,strategy,against,{EstimateColumns},replay");
        foreach (var row in comparison.Effects)
        {
            effects.Add(row.Measure).Add(row.Strategy).Add(row.Against ?? "").Add(row.Value).Add(row.Replay).EndRow();
        }

        folder.Summarise(comparison.ToJson());
    }

    private static JsonObject ToJson(Comparison.StrategyRow row) =>
        WithTails(
            new JsonObject
            {
                ["microgrid"] = row.Microgrid == Comparison.Together ? null : row.Microgrid,
                ["strategy"] = row.Strategy,
                ["profit"] = Summary.ToJson(row.Figures.Profit),
                ["planned_profit"] = Number(row.PlannedProfit),
                ["promise_met"] = Number(row.PromiseMet),
            },
            row.Figures
        );

    private static JsonObject ToJson(Comparison.DifferenceRow row) =>
        WithTails(
            new JsonObject
            {
                ["microgrid"] = row.Microgrid == Comparison.Together ? null : row.Microgrid,
                ["strategy"] = row.Strategy,
                ["against"] = row.Against,
                ["difference"] = Summary.ToJson(row.Figures.Profit),
            },
            row.Figures
        );

    private static JsonObject ToJson(Comparison.EffectRow row) =>
        new()
        {
            ["measure"] = row.Measure,
            ["strategy"] = row.Strategy,
            ["against"] = row.Against,
            ["value"] = Summary.ToJson(row.Value),
            ["replay"] = Number(row.Replay),
        };

    private static JsonObject WithTails(JsonObject row, Comparison.ProfitFigures figures)
    {
        static JsonObject Of(Comparison.TailMean tail) =>
            new() { ["mean"] = Number(tail.Mean), ["ci95"] = tail.Ci95 is null ? null : Numbers(tail.Ci95) };
        row["cvar05"] = Of(figures.Worst);
        row["upside95"] = Of(figures.Best);
        row["replay"] = Number(figures.Replay);
        return row;
    }

    private static CsvFile Add(this CsvFile file, Estimate estimate) =>
        file.Add(estimate.Mean).Add(estimate.Sd).AddEnds(estimate.Ci95);

    private static CsvFile AddEnds(this CsvFile file, double[]? ends) => file.Add(ends?[0]).Add(ends?[1]);

    private static CsvFile AddTails(this CsvFile file, Comparison.ProfitFigures figures) =>
        file.AddEnds(figures.Worst.Ci95).Add(figures.Best.Mean).AddEnds(figures.Best.Ci95).Add(figures.Replay);
}
