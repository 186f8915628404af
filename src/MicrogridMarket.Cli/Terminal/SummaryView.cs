using MicrogridMarket.Files.Reports;
using MicrogridMarket.Files.Results;
using static MicrogridMarket.Cli.Terminal.TextTable;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>The closing table of a study.</summary>
internal static class SummaryView
{
    private const int MostRows = 40;

    public static void Print(Streams streams, Summary summary, string folder)
    {
        var scenario = summary.Scenario;
        var sample = summary.Sample;
        var apart = sample.FirstRun > 0;
        streams.Say(
            $"Profit in {Count(sample.Runs - sample.FirstRun, "run")} of {Count(scenario.Timeline.Count, "period")}, seed {scenario.MonteCarlo.Seed}{(apart ? "; the replay in run 0 stands apart" : "")}"
        );
        streams.Out.WriteLine();
        var table = new TextTable(
            2,
            [
                "Microgrid",
                "Strategy",
                "Mean",
                "95 % interval",
                "SD",
                "Worst 5 %",
                .. apart ? ["Replay"] : Array.Empty<string>(),
            ]
        );
        foreach (var (i, microgrid) in scenario.Microgrids.Take(MostRows).Index())
        {
            var profit = sample.Profit(i);
            var bidding = summary.Catalog.NameOf(microgrid.Bidding.GetType());
            table.Add([
                microgrid.Name,
                summary.StrategyOf(microgrid) + (bidding == "truthful" ? "" : $", {bidding}"),
                Number(profit.Mean),
                Interval(profit.Ci95),
                Number(profit.Sd),
                Number(profit.Cvar05),
                .. apart ? [Number(sample.ProfitIn(i, 0))] : Array.Empty<string>(),
            ]);
        }

        table.Print(streams);
        if (scenario.Microgrids.Count > MostRows)
        {
            streams.Say($"and {scenario.Microgrids.Count - MostRows} more in summary.json");
        }

        var cost = sample.Of(run => run.Cost);
        streams.Out.WriteLine();
        streams.Say($"System cost   {Number(cost.Mean)}{(cost.Sd > 0 ? $" ({Interval(cost.Ci95)})" : "")}");
        streams.Say(
            $"Mean price    {Number(sample.MeanOf(run => run.DayAheadPrice))} day-ahead, {Number(sample.MeanOf(run => run.RealTimePrice))} in real time"
        );
        streams.Say($"Unserved      {Number(sample.MeanOf(run => run.UnservedEnergy), 3)} MWh a run");
        if (sample.MeanOf(run => run.ReserveShortfall) is >= 5e-4 and var shortfall)
        {
            streams.Say(
                $"Reserve       {Number(shortfall, 3)} MWh a run short of the requirement; reserve_shortage_price then sets its price"
            );
        }

        if (scenario.Grid is not null)
        {
            streams.Say($"Congested     {Number(sample.MeanOf(run => run.CongestedHours), 1)} hours a run");
        }

        foreach (var (run, optimum) in summary.Optima.Take(10).Index())
        {
            var excess = summary.ExcessIn(run);
            var verdict =
                excess < -optimum.Gap - 1e-6
                    ? "the optimum must keep the rules of plans, "
                        + "such as each store's level at midnight, and the run need not"
                    : $"{Number(100 * excess)} % more";
            streams.Say(
                $"Efficiency    run {run} costs {Number(sample.SystemIn(run).Cost)}, the optimum {Number(optimum.Cost)}: {verdict}"
            );
        }

        streams.Say($"Results       {folder}, with the pictures in {Path.Combine(folder, Report.FileName)}");
    }

    public static string Count(int count, string noun) => $"{Number(count, 0)} {noun}{(count == 1 ? "" : "s")}";
}
