using System.Text.Json.Nodes;
using MicrogridMarket.Files.Reports;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Statistics;

namespace MicrogridMarket.Files.Results;

/// <summary>A <see cref="Verdict"/> as the results give it, and as a headline words it.</summary>
internal static class VerdictText
{
    public static JsonObject ToJson(Verdict verdict, Func<int, JsonNode> nameOf) =>
        new()
        {
            ["winner"] = verdict.IsClear ? nameOf(verdict.Leader) : null,
            ["leader"] = nameOf(verdict.Leader),
            ["rival"] = nameOf(verdict.Rival),
            ["lead"] = Summary.ToJson(verdict.Lead),
            ["runs_needed"] = JsonOutput.Number(verdict.RunsNeeded),
        };

    /// <summary>Whole sentences, which start with a word of ours so that a user's name keeps its case.</summary>
    public static string Headline(Verdict verdict, Func<int, string> nameOf)
    {
        var (leader, rival) = (nameOf(verdict.Leader), nameOf(verdict.Rival));
        var lead = verdict.Lead;
        var interval = lead is { Sd: > 0, Ci95: [var low, var high] }
            ? $" (paired 95 % interval {Page.Number(low)} to {Page.Number(high)})"
            : "";
        var gap = $"{Page.Number(lead.Mean)} a run more than {rival}{interval}";
        if (verdict.IsClear)
        {
            return $"The winner is {leader}: it earns {gap}.";
        }

        var advice =
            lead.Sd is null ? "One run cannot tell them apart."
            : verdict.RunsNeeded is <= MonteCarloSettings.MaxRuns and var runs
                ? FormattableString.Invariant($"If that lead is real, about {RoundedUp(runs):N0} runs would tell.")
            : "No study of a practical size would tell them apart.";
        return verdict.IsTie
            ? $"There is no winner: {leader} and {rival} earn the same in every run."
            : $"There is no clear winner: {leader} earns {gap}. {advice}";
    }

    /// <summary>To two significant figures.</summary>
    private static double RoundedUp(double count)
    {
        var unit = Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(count)) - 1));
        return unit * Math.Ceiling(count / unit);
    }
}
