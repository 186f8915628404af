using MicrogridMarket.Files.Results;
using static MicrogridMarket.Cli.Terminal.TextTable;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>The closing tables of a comparison.</summary>
internal static class ComparisonView
{
    private const int MaxMicrogrids = 5;

    public static void Print(Streams streams, Comparison comparison, string folder)
    {
        static string Name(string microgrid) => microgrid == Comparison.Together ? "(together)" : microgrid;
        var shown = comparison.Strategies.Select(row => row.Microgrid).Distinct().Take(MaxMicrogrids + 1).ToHashSet();
        streams.Say($"Profit in the same {Count(comparison.Runs, "run")} under each strategy");
        streams.Out.WriteLine();
        var strategies = new TextTable(
            2,
            "Microgrid",
            "Strategy",
            "Mean",
            "95 % interval",
            "Worst 5 %",
            "Planned",
            "Promise met"
        );
        foreach (var row in comparison.Strategies.Where(row => shown.Contains(row.Microgrid)))
        {
            strategies.Add(
                Name(row.Microgrid),
                row.Strategy,
                Number(row.Profit.Mean),
                Interval(row.Profit.Ci95),
                Number(row.Profit.Cvar05),
                Number(row.PlannedProfit),
                row.PromiseMet is { } share ? $"{Number(100 * share, 1)} %" : "-"
            );
        }

        strategies.Print(streams);
        streams.Out.WriteLine();
        var differences = new TextTable(3, "Microgrid", "Strategy", "Against", "Mean gain", "95 % interval");
        foreach (var row in comparison.Differences.Where(row => shown.Contains(row.Microgrid)))
        {
            differences.Add(
                Name(row.Microgrid),
                row.Strategy,
                row.Against,
                Number(row.Difference.Mean),
                Interval(row.Difference.Ci95)
            );
        }

        differences.Print(streams);
        streams.Out.WriteLine();
        streams.Say($"Results for every microgrid are in {folder}");
    }
}
