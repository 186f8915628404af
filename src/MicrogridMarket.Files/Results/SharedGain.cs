using System.Text.Json.Nodes;
using MicrogridMarket.Games;
using MicrogridMarket.Participants;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>The results of <c>share</c>: its summary and its tables.</summary>
/// <param name="Scenario">The whole study.</param>
/// <param name="Players">The microgrids' names, in the order of the split.</param>
/// <param name="Split">What each gets.</param>
internal sealed record SharedGain(Scenario Scenario, List<string> Players, GainSplit Split)
{
    private const int CoalitionsInSummary = 10;

    /// <summary>How many count in the statistics.</summary>
    public required int Runs { get; init; }

    /// <summary>How many orders were sampled. It is null if every coalition was valued.</summary>
    public required int? Orders { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public required string Fingerprint { get; init; }

    private IEnumerable<(string Name, PlayerShares Shares)> Rows =>
        Scenario.Microgrids.Select(microgrid => (microgrid.Name, Split.Shares[Players.IndexOf(microgrid.Name)]));

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["name"] = Scenario.Name,
            [ResultKind.Share.HashKey] = Fingerprint,
            ["seed"] = Scenario.MonteCarlo.Seed,
            ["runs"] = Runs,
            ["coalitions"] = Split.Coalitions.Count,
            ["orders"] = Orders,
        };
        Put(json, "gain", Split.Gain);
        json["in_core"] = Split.IsInCore;
        json["microgrids"] = List(Rows.Select(row => ToJson(row.Name, row.Shares)));
        json["largest_excesses"] = List(
            Split
                .Coalitions.SkipLast(1)
                .OrderByDescending(each => each.Excess.Mean)
                .Take(CoalitionsInSummary)
                .Select(each =>
                {
                    var row = new JsonObject
                    {
                        ["members"] = List(NamesOf(each.Coalition).Select(name => (JsonNode)name)),
                    };
                    Put(row, "value", each.Value);
                    Put(row, "excess", each.Excess);
                    return row;
                })
        );
        json["warnings"] = List(Warnings.Select(warning => (JsonNode)warning));
        return ResultKind.Share.Head(json, Scenario.Currency);
    }

    public void Write(ResultsFolder folder)
    {
        var shares = new CsvFile(
            folder.Create("shares.csv"),
            $"microgrid,{CsvFile.IntervalColumns("alone", "market", "shapley", "nash")},nucleolus"
        );
        foreach (var (name, own) in Rows)
        {
            shares.Add(name).AddInterval(own.Alone).AddInterval(own.Market).AddInterval(own.Shapley);
            shares.AddInterval(own.Nash).Add(own.Nucleolus).EndRow();
        }

        var coalitions = new CsvFile(
            folder.Create("coalitions.csv"),
            $"members,size,{CsvFile.IntervalColumns("value", "excess")}"
        );
        foreach (var (coalition, value, excess) in Split.Coalitions)
        {
            var names = NamesOf(coalition);
            coalitions.Add(string.Join(" + ", names)).Add(names.Count).AddInterval(value).AddInterval(excess).EndRow();
        }

        folder.Summarise(ToJson());
    }

    private static JsonObject ToJson(string name, PlayerShares shares)
    {
        var json = new JsonObject { ["name"] = name };
        Put(json, "alone", shares.Alone);
        Put(json, "market", shares.Market);
        Put(json, "shapley", shares.Shapley);
        json["nucleolus"] = Number(shares.Nucleolus);
        Put(json, "nash", shares.Nash);
        return json;
    }

    private static void Put(JsonObject json, string key, Estimate estimate)
    {
        json[key] = Number(estimate.Mean);
        json[$"{key}_ci95"] = estimate.Ci95 is null ? null : Numbers(estimate.Ci95);
    }

    private List<string> NamesOf(Coalition coalition) => [.. coalition.Members.Select(player => Players[player])];
}
