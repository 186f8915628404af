using MicrogridMarket.Files.Reports;
using MicrogridMarket.Files.Results;
using static MicrogridMarket.Cli.Terminal.TextTable;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>The closing table of a study.</summary>
internal static class SummaryView
{
    private const int MaxRows = 40;

    public static void Print(Streams streams, Summary summary, string folder)
    {
        var scenario = summary.Scenario;
        var sample = summary.Sample;
        streams.Say(
            $"Profit in {Count(sample.Runs - sample.FirstRun, "run")} of {Count(scenario.Timeline.Count, "period")}, ",
            $"seed {scenario.MonteCarlo.Seed}{(sample.FirstRun > 0 ? "; the replay in run 0 stands apart" : "")}"
        );
        streams.SayCurrency(scenario.Currency);
        streams.Out.WriteLine();
        PrintProfits(streams, summary);
        if (summary.Reliability is { } reliability)
        {
            var table = ReliabilitySection.TableOf(reliability.ToJson());
            TextTable.Print(streams, table with { Rows = [.. table.Rows.Take(MaxRows + 1)] });
        }

        streams.Out.WriteLine();
        PrintMarket(streams, summary);
        PrintEfficiency(streams, summary);
        streams.Say($"Results       {folder}, with the pictures in {Path.Combine(folder, Report.FileName)}");
    }

    private static void PrintProfits(Streams streams, Summary summary)
    {
        var microgrids = summary.Scenario.Microgrids;
        var sample = summary.Sample;
        string[] IfReplayed(string cell) => sample.FirstRun > 0 ? [cell] : [];

        var table = new TextTable(
            2,
            ["Microgrid", "Strategy", "Mean", "95 % interval", "SD", "Worst 5 %", .. IfReplayed("Replay")]
        );
        foreach (var (i, microgrid) in microgrids.Take(MaxRows).Index())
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
                .. IfReplayed(Number(sample.ProfitInRunZero(i))),
            ]);
        }

        table.Print(streams);
        if (microgrids.Count > MaxRows)
        {
            streams.Say($"and {microgrids.Count - MaxRows} more in summary.json");
        }
    }

    private static void PrintMarket(Streams streams, Summary summary)
    {
        var sample = summary.Sample;
        var cost = sample.Of(run => run.Cost);
        streams.Say($"System cost   {Number(cost.Mean)}{(cost.Sd > 0 ? $" ({Interval(cost.Ci95)})" : "")}");
        streams.Say(
            $"Mean price    {Number(sample.MeanOf(run => run.DayAheadPrice))} day-ahead, ",
            $"{Number(sample.MeanOf(run => run.RealTimePrice))} in real time"
        );
        streams.Say($"Unserved      {Number(sample.MeanOf(run => run.UnservedEnergy), 3)} MWh a run");
        if (sample.MeanOf(run => run.ReserveShortfall) is >= Summary.NotableShortfall and var shortfall)
        {
            streams.Say(
                $"Reserve       {Number(shortfall, 3)} MWh a run short of the requirement; ",
                $"reserve_shortage_price then sets its price"
            );
        }

        if (summary.Scenario.Grid is not null || summary.Network is not null)
        {
            streams.Say($"Congested     {Number(sample.MeanOf(run => run.CongestedHours), 1)} hours a run");
        }

        if (summary.Network is { } network)
        {
            var voltages = network.MinVoltage is null
                ? ""
                : $"voltages from {Number(network.MinVoltage, 4)} to {Number(network.MaxVoltage, 4)} per unit; ";
            var loading = network.MaxLoading is null
                ? ""
                : $"lines loaded to {Number(100 * network.MaxLoading, 1)} %; ";
            streams.Say($"Losses        {Number(network.MeanOf(run => run.Losses), 3)} MWh a run");
            streams.Say(
                $"Network       {voltages}{loading}",
                $"limits violated {Number(network.MeanOf(run => run.ViolationHours), 2)} hours a run"
            );
        }
    }

    private static void PrintEfficiency(Streams streams, Summary summary)
    {
        if (summary.Efficiency?.Means() is not { } means)
        {
            return;
        }

        streams.Say(
            $"Efficiency    the market costs {Number((double?)means["cost"]!["mean"])}, ",
            $"as a mean of {Count((int)means["runs"]!, "run")}"
        );
        foreach (
            var (key, name) in new[] { ("rolling", "the rolling operator"), ("hindsight", "the optimum in hindsight") }
        )
        {
            var yardstick = means[key]!;
            var excess = yardstick["excess_cost"]!;
            var interval =
                (double?)excess["sd"] > 0
                    ? $" ({Interval([.. excess["ci95"]!.AsArray().Select(end => (double)end!)])})"
                    : "";
            var share = (double?)yardstick["excess"] is { } fraction ? $", or {Number(100 * fraction)} %" : "";
            streams.Say(
                $"              {name} costs {Number((double?)yardstick["cost"]!["mean"])}; ",
                $"the excess is {Number((double?)excess["mean"])}{interval}{share}"
            );
        }
    }
}
