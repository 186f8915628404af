using System.Text.Json.Nodes;
using MicrogridMarket.Games;
using MicrogridMarket.Participants;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.JsonOutput;

namespace MicrogridMarket.Files.Results;

/// <summary>The runs of one set of choices. Arrays are by run.</summary>
/// <param name="Profits">By player, and then by run.</param>
/// <param name="Costs">The system cost.</param>
/// <param name="DayAheadPrices">The mean energy price, if there is one.</param>
/// <param name="RealTimePrices">Likewise.</param>
/// <param name="Warnings">Those of its plans.</param>
internal sealed record Play(
    double[][] Profits,
    double[] Costs,
    double?[] DayAheadPrices,
    double?[] RealTimePrices,
    string[] Warnings
);

/// <summary>The results of <c>equilibrium</c>: its summary and its tables. All figures are of the fresh runs.</summary>
/// <param name="Scenario">The study.</param>
/// <param name="Players">The names of the microgrids that choose, in the order of the profiles.</param>
/// <param name="Labels">The choices' names.</param>
/// <param name="Found">Where the search ended.</param>
/// <param name="Plays">That profile, and each that one player can reach from it.</param>
/// <param name="Truthful">The scenario with the players bidding truthfully.</param>
internal sealed record Equilibrium(
    Scenario Scenario,
    List<string> Players,
    string[] Labels,
    SearchResult Found,
    IReadOnlyDictionary<Profile, Play> Plays,
    Play Truthful
)
{
    public required RunDesign Design { get; init; }

    /// <summary>How many sets of runs it took.</summary>
    public required int Studies { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public required string Fingerprint { get; init; }

    private Play Chosen => Plays[Found.Profile];

    /// <summary>In the scenario's order.</summary>
    private List<Row> Rows =>
        field ??= [
            .. Scenario
                .Microgrids.Select(each => Players.IndexOf(each.Name))
                .Where(player => player >= 0)
                .Select(RowOf),
        ];

    public JsonObject ToJson()
    {
        JsonObject ByName(Func<Row, JsonNode> value) =>
            new(Rows.Select(row => KeyValuePair.Create(row.Name, (JsonNode?)value(row))));
        var json = new JsonObject
        {
            ["name"] = Scenario.Name,
            [ResultKind.Equilibrium.HashKey] = Fingerprint,
            ["seed"] = Scenario.MonteCarlo.Seed,
            ["runs"] = Chosen.Costs.Length,
            ["studies"] = Studies,
            ["choices"] = ByName(row => row.Choice),
            ["is_equilibrium"] =
                Found.HasPureEquilibrium == true && !Rows.Exists(row => row.Regret.IsClear(row.Profit.Mean)),
            ["cycles"] = Found.HasCycled,
            ["has_pure_equilibrium"] = Found.HasPureEquilibrium,
            ["regret"] = ByName(row => ToJson(row.Regret.Value)),
            ["microgrids"] = List(Rows.Select(ToJson)),
            ["system_cost"] = Beside(play => [.. play.Costs.Cast<double?>()]),
            ["day_ahead_price"] = Beside(play => play.DayAheadPrices),
            ["real_time_price"] = Beside(play => play.RealTimePrices),
            ["warnings"] = List(Warnings.Select(warning => (JsonNode)warning)),
        };
        return ResultKind.Equilibrium.Head(json, Scenario.Currency);
    }

    public void Write(ResultsFolder folder)
    {
        var choices = new CsvFile(
            folder.Create("choices.csv"),
            $"microgrid,choice,best_alternative,{CsvFile.IntervalColumns("profit", "gain_over_truthful", "regret")}"
        );
        var deviations = new CsvFile(
            folder.Create("deviations.csv"),
            $"microgrid,alternative,{CsvFile.IntervalColumns("gain")}"
        );
        foreach (var row in Rows)
        {
            choices.Add(row.Name).Add(row.Choice).Add(row.BestAlternative ?? "");
            choices.AddInterval(row.Profit).AddInterval(row.OverTruthful).AddInterval(row.Regret.Value).EndRow();
            foreach (var (label, gain) in Labels.Zip(row.Regret.Deviations))
            {
                deviations.Add(row.Name).Add(label).AddInterval(gain).EndRow();
            }
        }

        folder.Summarise(ToJson());
    }

    private static JsonObject ToJson(Estimate estimate) =>
        new() { ["mean"] = Number(estimate.Mean), ["ci95"] = estimate.Ci95 is null ? null : Numbers(estimate.Ci95) };

    private JsonObject ToJson(Row row) =>
        new()
        {
            ["name"] = row.Name,
            ["choice"] = row.Choice,
            ["profit"] = ToJson(row.Profit),
            ["gain_over_truthful"] = ToJson(row.OverTruthful),
            ["best_alternative"] = row.BestAlternative,
            ["deviations"] = new JsonObject(
                Labels.Zip(row.Regret.Deviations, (label, gain) => KeyValuePair.Create(label, (JsonNode?)ToJson(gain)))
            ),
        };

    /// <summary>
    /// A measure beside the truthful one, over the runs in which both have it. It is null if there are none.
    /// </summary>
    private JsonObject? Beside(Func<Play, double?[]> measure)
    {
        var pairs = measure(Chosen).Zip(measure(Truthful)).Where(pair => pair is (not null, not null)).ToList();
        JsonObject Of(Func<(double? Chosen, double? Truthful), double?> part) =>
            ToJson(Estimate.Of(pairs.Select(pair => part(pair)!.Value), Design));
        return pairs.Count == 0
            ? null
            : new JsonObject
            {
                ["chosen"] = Of(pair => pair.Chosen),
                ["truthful"] = Of(pair => pair.Truthful),
                ["change"] = Of(pair => pair.Chosen - pair.Truthful),
            };
    }

    private Row RowOf(int player)
    {
        var own = Chosen.Profits[player];
        var profit = Estimate.Of(own, Design);
        var regret = Regret.Of(
            own,
            Found.Profile.AllChoicesOf(player, Labels.Length).Select(profile => Plays[profile].Profits[player]),
            intervals: Plays.Count - 1,
            Design
        );
        return new Row(
            Players[player],
            Labels[Found.Profile.Choices[player]],
            Gains.Counts(regret.Value.Mean, profit.Mean) ? Labels[regret.BestChoice] : null,
            profit,
            Estimate.OfDifference(own, Truthful.Profits[player], Design),
            regret
        );
    }

    private sealed record Row(
        string Name,
        string Choice,
        string? BestAlternative,
        Estimate Profit,
        Estimate OverTruthful,
        Regret Regret
    );
}
