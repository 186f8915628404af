using System.Text.Json.Nodes;
using MicrogridMarket.Files.Results;

namespace MicrogridMarket.Files.Reports;

/// <summary>Finds the profits of a study's runs, and their sources, wherever its results keep them.</summary>
internal sealed class ProfitReader(
    JsonNode summary,
    Func<string, ResultReader> tables,
    Func<int, ArraySegment<double>>? profitsOf
)
{
    /// <summary>The parts of a profit. The sign is 1 for income, and -1 for spending.</summary>
    public static readonly (string Column, string Name, int Sign)[] Sources =
    [
        ("retail_revenue", "retail", 1),
        ("day_ahead_revenue", "day-ahead", 1),
        ("real_time_revenue", "real time", 1),
        ("reserve_revenue", "reserve", 1),
        ("make_whole", "make-whole", 1),
        ("storage_adjustment", "storage", 1),
        ("operating_cost", "operation", -1),
        ("deviation_penalty", "penalty", -1),
        ("lost_load_cost", "lost load", -1),
        ("demand_charge", "demand charge", -1),
    ];

    private readonly List<JsonNode> microgrids = summary["microgrids"].Items();
    private readonly int firstRun = (int)summary["first_run_in_statistics"]!;

    /// <summary>For the microgrids that are shown: each run's profit, and the mean of each of its sources.</summary>
    public (List<List<double>> Profits, double[][] Sources) ProfitsAndSources(List<int> shown)
    {
        // Version 0.2 has the sources only in the table of runs.
        if (microgrids[0]["mean_account"] is null)
        {
            return ReadRuns(shown);
        }

        double[] SourcesOf(int i) =>
            Array.ConvertAll(Sources, source => source.Sign * microgrids[i]["mean_account"]!.Number(source.Column));
        return (
            profitsOf is null ? ReadRuns(shown).Profits : shown.ConvertAll(i => profitsOf(i).ToList()),
            [.. shown.Select(SourcesOf)]
        );
    }

    private (List<List<double>> Profits, double[][] Sources) ReadRuns(List<int> shown)
    {
        using var rows = tables("runs.csv");
        var profits = shown.ConvertAll(_ => new List<double>());
        var sums = shown.Select(_ => new double[Sources.Length]).ToArray();
        var places = microgrids.Select((_, i) => shown.IndexOf(i)).ToArray();
        var profit = rows.IndexOf("profit");

        // Version 0.2 has no make-whole payments or demand charges, and a table of profits alone has no source.
        var hasMeans = microgrids[0]["mean_account"] is not null;
        var columns = Array.ConvertAll(Sources, source =>
            hasMeans || (source.Column is "make_whole" or "demand_charge" && !rows.Columns.Contains(source.Column))
                ? -1
                : rows.IndexOf(source.Column)
        );
        for (var row = 0L; rows.Next(); row++)
        {
            if (row / places.Length >= firstRun && places[row % places.Length] is >= 0 and var place)
            {
                profits[place].Add(rows.Number(profit) ?? 0);
                for (var k = 0; k < columns.Length; k++)
                {
                    sums[place][k] += columns[k] < 0 ? 0 : Sources[k].Sign * (rows.Number(columns[k]) ?? 0);
                }
            }
        }

        return profits.TrueForAll(own => own.Count == (int)summary["runs"]! - firstRun)
            ? (profits, Array.ConvertAll(sums, own => Array.ConvertAll(own, sum => sum / profits[0].Count)))
            : throw rows.Damaged("it does not have a row for each run and microgrid");
    }
}
