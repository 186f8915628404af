using System.Text.Json.Nodes;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.Reports.Page;

namespace MicrogridMarket.Files.Reports;

/// <summary>The report of <c>run</c>.</summary>
internal sealed class StudyReport(
    Page page,
    JsonNode summary,
    Func<string, ResultReader> tables,
    Func<int, ArraySegment<double>>? profitsOf
)
{
    private const int MaxShown = 10;

    private readonly List<JsonNode> microgrids = summary["microgrids"].Items();
    private readonly int firstRun = (int)summary["first_run_in_statistics"]!;

    public void Fill()
    {
        List<int> ranked =
        [
            .. Enumerable.Range(0, microgrids.Count).OrderByDescending(i => microgrids[i]["profit"]!.Number("mean")),
        ];
        List<int> shown =
            ranked.Count <= MaxShown ? ranked : [.. ranked[..(MaxShown / 2)], .. ranked[^(MaxShown / 2)..]];
        var detail = Task.Run(() =>
            new RunSection(
                tables,
                [.. shown.Select(i => microgrids[i].Text("name"))],
                microgrids.Count,
                summary["network"] is not null
            )
        );
        var (profits, sources) = new ProfitReader(summary, tables, profitsOf).ProfitsAndSources(shown);
        Headline(shown, profits);
        Overview(profits[0].Count);

        new ProfitSection(microgrids, ranked, shown).AddTo(page, profits, sources);

        if (shown.SelectMany(i => StrategyCharts.For(microgrids[i])).ToList() is [_, ..] findings)
        {
            page.Heading("What the strategies found for the first day");
            page.Charts(findings);
        }

        // Results of version 0.2 have no table of periods.
        if ((bool?)summary["has_periods_table"] == true)
        {
            new PeriodCharts(tables).AddTo(page);
        }

        if (summary["reliability"] is { } reliability)
        {
            ReliabilitySection.Fill(page, reliability);
        }

        if (summary["network"] is { } network)
        {
            new NetworkSection(network, tables).AddTo(page);
        }

        if (summary["efficiency_means"] is { } efficiency)
        {
            EfficiencySection.Fill(page, efficiency);
        }

        detail.GetAwaiter().GetResult().AddTo(page, firstRun > 0);
    }

    /// <summary>The microgrids that are shown come in falling order of their mean profit.</summary>
    private void Headline(List<int> shown, List<List<double>> profits)
    {
        string NameOf(int place) => microgrids[shown[place]].Text("name");
        string Earns(int place)
        {
            var profit = microgrids[shown[place]]["profit"]!;
            var interval = profit.Number("sd") > 0 ? $" (95 % interval {Interval(profit["ci95"])})" : "";
            return $"{Number(profit["mean"])} a run{interval}";
        }

        page.Title = summary["name"]?.ToString() ?? "A study of the market";
        if (shown.Count == 1)
        {
            page.Lead($"{NameOf(0)} earns {Earns(0)}.");
            return;
        }

        var design = new RunDesign(
            IsRandom: microgrids[0]["profit"]!["sd"] is null,
            IsPaired: summary["sampling"]?.ToString() == "antithetic"
        );
        var verdict = Verdict.Of(profits.ConvertAll(own => own.Average()), (k, j) =>
            Estimate.OfDifference(profits[k], profits[j], design)
        );
        var winner = $"{NameOf(verdict.Leader)} earns the most, {Earns(verdict.Leader)}.";
        page.Lead($"{(verdict.IsClear ? winner : VerdictText.Headline(verdict, NameOf))}");
    }

    private void Overview(int runs)
    {
        var system = summary["system"]!;
        var market = summary["market"]!;
        page.Tiles(
            ("System cost a run", Number(system["cost"]!["mean"])),
            ("Day-ahead price per MWh", Number(market["day_ahead_price"])),
            ("Real-time price per MWh", Number(market["real_time_price"])),
            ("Unserved MWh a run", Number(market["expected_unserved_energy"])),
            ("Congested hours a run", Number(market["congested_hours"])),
            ("Emission, kg a run", Number(system["emission"]!["mean"]))
        );
        page.Text(
            $"Microgrids: {microgrids.Count:N0}. ",
            $"Runs: {runs:N0}{(firstRun > 0 ? ", beside the replay in run 0" : "")}. ",
            $"Periods: {(int)summary["periods"]!:N0}. Seed: {summary["seed"]}. Version: {summary["product_version"]}."
        );
        if ((double?)market["reserve_shortfall"] >= Summary.NotableShortfall)
        {
            page.Text(
                $"Reserve falls short of the requirement by {Number(market["reserve_shortfall"])} MWh a run. ",
                $"The shortage price then sets its price, which can dominate profits."
            );
        }

        summary["warnings"].Items().ForEach(warning => page.Text($"Warning: {warning}"));
    }
}
