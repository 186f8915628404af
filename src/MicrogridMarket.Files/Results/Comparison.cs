using System.Text.Json.Nodes;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Files.Results;

/// <summary>One study under several strategies or market designs, on the same draws.</summary>
internal sealed class Comparison
{
    /// <summary>Stands for the sum of the chosen microgrids. No microgrid's name can be empty.</summary>
    public const string Together = "";

    // With fewer runs than this in a tail, its mean has no honest interval.
    private const int FewestInTail = 5;

    private readonly IReadOnlyList<(string Label, Summary Results)> studies;
    private readonly RunDesign design;

    /// <param name="studies">Each strategy's label and results.</param>
    /// <param name="chosen">The indices of the microgrids that were given the strategies.</param>
    /// <param name="isOfDesigns">Whether the labels name designs.</param>
    public Comparison(IReadOnlyList<(string Label, Summary Results)> studies, int[] chosen, bool isOfDesigns = false)
    {
        IsOfDesigns = isOfDesigns;
        this.studies = studies;
        design = studies.Select(study => study.Results.Scenario.Design).Aggregate((all, own) => all.With(own));
        if (chosen.Length > 1)
        {
            AddSubject(Together, chosen);
        }

        Array.ForEach(chosen, i => AddSubject(First.Scenario.Microgrids[i].Name, [i]));
        var neighbours = Enumerable.Range(0, First.Scenario.Microgrids.Count).Except(chosen).ToArray();
        AddEffect("system_cost", sample => sample.ByRun(run => run.Cost));
        AddEffect("unserved_energy", sample => sample.ByRun(run => run.UnservedEnergy));
        AddEffect("emission", sample => sample.ByRun(run => run.Emission));
        AddEffect("operator_surplus", sample => sample.ByRun(run => run.OperatorSurplus));
        if (neighbours.Length > 0)
        {
            AddEffect("neighbours_profit", sample => sample.ProfitsByRun(neighbours));
        }

        var merits = ByRun(sample => isOfDesigns ? sample.ByRun(run => -run.Cost) : sample.ProfitsByRun(chosen))
            .ConvertAll(Counted);
        Verdict = Verdict.Of(merits.ConvertAll(own => own.Average()), (k, j) =>
            Estimate.OfDifference(merits[k], merits[j], design)
        );
    }

    public List<StrategyRow> Strategies { get; } = [];

    public List<DifferenceRow> Differences { get; } = [];

    public List<EffectRow> Effects { get; } = [];

    public bool IsOfDesigns { get; }

    /// <summary>On the profit of the chosen microgrids together. For designs, it is on the system cost saved.</summary>
    public Verdict Verdict { get; }

    public Summary First => studies[0].Results;

    /// <summary>The number of runs in the statistics.</summary>
    public int Runs => First.Sample.Runs - First.Sample.FirstRun;

    public bool HasReplay => First.Scenario.HasReplayRun;

    /// <summary>Each later strategy with each earlier one.</summary>
    private IEnumerable<(int Own, int Other)> Pairs =>
        Enumerable.Range(0, studies.Count).SelectMany(k => Enumerable.Range(0, k), (k, j) => (k, j));

    /// <summary>The labels of the finished comparison in a folder, if there is one.</summary>
    public static IEnumerable<string> LabelsIn(ResultsFolder folder) =>
        (ResultKind.Read(folder.PathOf(ResultsFolder.Summary))?["strategies"] as JsonArray)
            ?.OfType<JsonObject>()
            .Select(row => $"{row["strategy"]}")
        ?? [];

    public string LabelOf(int strategy) => studies[strategy].Label;

    private static double[] Less(double[] own, double[] other) => [.. own.Zip(other, (a, b) => a - b)];

    private void AddSubject(string name, int[] members)
    {
        var profits = ByRun(sample => sample.ProfitsByRun(members));
        var worst = profits.ConvertAll(own => Tail.Scores(Counted(own), Estimate.TailShare));
        var best = profits.ConvertAll(own => Tail.UpperScores(Counted(own), Estimate.TailShare));
        foreach (var (k, (label, results)) in studies.Index())
        {
            var planned = members.Sum(i => results.Plans.Plans[i].Profit());
            var promiseMet = members is [var only] ? results.PromiseMet(only) : null;
            Strategies.Add(new StrategyRow(name, label, FiguresOf(profits[k], worst[k], best[k]), planned, promiseMet));
        }

        foreach (var (k, j) in Pairs)
        {
            var figures = FiguresOf(Less(profits[k], profits[j]), Less(worst[k], worst[j]), Less(best[k], best[j]));
            Differences.Add(new DifferenceRow(name, LabelOf(k), LabelOf(j), figures));
        }
    }

    private void AddEffect(string measure, Func<StudySample, double[]> valuesOf)
    {
        var values = ByRun(valuesOf);
        EffectRow RowOf(int k, string? against, double[] byRun) =>
            new(measure, LabelOf(k), against, Estimate.Of(Counted(byRun), design), ReplayOf(byRun));
        Effects.AddRange(values.Select((own, k) => RowOf(k, against: null, own)));
        Effects.AddRange(
            Pairs.Select(pair => RowOf(pair.Own, LabelOf(pair.Other), Less(values[pair.Own], values[pair.Other])))
        );
    }

    /// <summary>By strategy, and then by run, with any replay.</summary>
    private List<double[]> ByRun(Func<StudySample, double[]> valuesOf) =>
        [.. studies.Select(study => valuesOf(study.Results.Sample))];

    private double[] Counted(double[] byRun) => byRun[First.Sample.FirstRun..];

    private double? ReplayOf(double[] byRun) => HasReplay ? byRun[0] : null;

    private ProfitFigures FiguresOf(double[] profits, double[] worstScores, double[] bestScores)
    {
        var hasInterval = !design.IsRandom || Runs * Estimate.TailShare >= FewestInTail;
        TailMean MeanOf(double[] scores) =>
            new(scores.Average(), hasInterval ? Estimate.Of(scores, design).Ci95 : null);
        return new ProfitFigures(
            Estimate.Of(Counted(profits), design),
            MeanOf(worstScores),
            MeanOf(bestScores),
            ReplayOf(profits)
        );
    }

    /// <summary>The mean of the worst or the best 5 % of the runs, with its 95 % interval.</summary>
    internal sealed record TailMean(double Mean, double[]? Ci95);

    /// <summary>One strategy's profit, or each of its figures less that of another strategy.</summary>
    internal sealed record ProfitFigures(Estimate Profit, TailMean Worst, TailMean Best, double? Replay);

    internal sealed record StrategyRow(
        string Microgrid,
        string Strategy,
        ProfitFigures Figures,
        double PlannedProfit,
        double? PromiseMet
    );

    internal sealed record DifferenceRow(string Microgrid, string Strategy, string Against, ProfitFigures Figures);

    /// <summary>
    /// A measure of the whole market under a strategy. With another to set it against, it is the paired change.
    /// </summary>
    internal sealed record EffectRow(string Measure, string Strategy, string? Against, Estimate Value, double? Replay);
}
