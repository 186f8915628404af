using MicrogridMarket.Files.Reports;
using MicrogridMarket.Files.Results;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>The closing tables of a comparison.</summary>
internal static class ComparisonView
{
    private const int MaxMicrogrids = 6;

    public static void Print(Streams streams, Comparison comparison, string folder)
    {
        var tables = new ComparisonTables(comparison.ToJson());
        streams.Say($"{tables.Headline()}");
        streams.Say($"Each {tables.Noun} had the same {TextTable.Count(comparison.Runs, "run")}.");
        streams.SayCurrency(comparison.First.Scenario.Currency);
        foreach (var shown in tables.All(MaxMicrogrids))
        {
            TextTable.Print(streams, shown);
        }

        streams.Out.WriteLine();
        streams.Say($"Results for every microgrid are in {folder}");
    }
}
