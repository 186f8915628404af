using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary>The files with a row for every period of the detailed runs.</summary>
internal sealed class DetailTables(Func<string, CsvFile> open, Timeline timeline, DigestLayout layout)
{
    public static readonly string[] MarketNames = ["day_ahead", "real_time"];

    private readonly string[] times = [.. timeline.Starts.Select(start => start.Show())];
    private readonly CsvFile market = open("market.csv");
    private readonly CsvFile positions = open("positions.csv");
    private readonly CsvFile dispatch = open("dispatch.csv");
    private readonly CsvFile bids = open("bids.csv");
    private readonly CsvFile days = open("days.csv");

    /// <summary>In the order of the tables above.</summary>
    public static string[] Headers { get; } =
    [
        "run,time,market,energy_price,reserve_price,wholesale_price,"
            + "grid_import,grid_reserve,reserve_shortfall,congested",
        "run,time,microgrid,day_ahead_energy,real_time_energy,day_ahead_reserve,"
            + "real_time_reserve,unserved,spilled,unserved_heat,dumped_heat",
        "run,time,microgrid,asset,power,reserve,available,stored_energy,on,heat,gas,lost,outage",
        "run,time,market,period,participant,side,quantity,price,reserve_price,firm",
        "run,time,microgrid,profit,markup",
    ];

    public static void Write(Func<string, CsvFile> open, Timeline timeline, DigestLayout layout, BatchResult result)
    {
        if (result.Batch.DetailedRuns > 0)
        {
            new DetailTables(open, timeline, layout).WriteRuns(result);
        }
    }

    private void WriteRuns(BatchResult result)
    {
        for (var r = 0; r < result.Batch.DetailedRuns; r++)
        {
            var run = result.Batch.FirstRun + r;
            var details = result.Microgrids.Select((own, microgrid) => (microgrid, own.Details[r])).ToArray();
            for (var t = 0; t < times.Length; t++)
            {
                foreach (var (m, name) in MarketNames.Index())
                {
                    var (clearing, wholesale, isCongested) = result.Auctions[r][(2 * t) + m];
                    market
                        .Add(run)
                        .Add(times[t])
                        .Add(name)
                        .Add(clearing.EnergyPrice)
                        .Add(clearing.ReservePrice)
                        .Add(wholesale ?? 0)
                        .Add(clearing.GridImport)
                        .Add(clearing.GridReserve)
                        .Add(clearing.ReserveShortfall)
                        .Add(isCongested)
                        .EndRow();

                    // Each auction has its own label, so that `clear` keeps them apart.
                    var label = FormattableString.Invariant($"{run}/{t}/{name}");
                    foreach (var (microgrid, detail) in details)
                    {
                        WriteBid(
                            run,
                            t,
                            name,
                            label,
                            microgrid,
                            (m == 0 ? detail.DayAheadBids : detail.RealTimeBids)[t]
                        );
                    }
                }

                foreach (var (microgrid, detail) in details)
                {
                    WritePeriod(run, t, microgrid, detail);
                }
            }

            foreach (var (d, day) in timeline.Days.Index())
            {
                foreach (var (microgrid, detail) in details)
                {
                    days.Add(run)
                        .Add(times[day.First])
                        .Add(layout.Microgrids[microgrid])
                        .Add(detail.Days[d].Profit)
                        .Add(detail.Days[d].Markup)
                        .EndRow();
                }
            }
        }
    }

    private void WriteBid(int run, int t, string name, string label, int microgrid, Block[] blocks)
    {
        foreach (var block in blocks)
        {
            bids.Add(run)
                .Add(times[t])
                .Add(name)
                .Add(label)
                .Add(layout.Microgrids[microgrid])
                .Add(block.IsBuy ? "buy" : "sell")
                .Add(block.Quantity)
                .Add(block.Price)
                .Add(block.ReservePrice)
                .Add(block.IsFirm)
                .EndRow();
        }
    }

    private void WritePeriod(int run, int t, int microgrid, MicrogridDetail detail)
    {
        var position = detail.Positions[t];
        positions
            .Add(run)
            .Add(times[t])
            .Add(layout.Microgrids[microgrid])
            .Add(position.DayAhead.Energy)
            .Add(position.RealTime.Energy)
            .Add(position.DayAhead.Reserve)
            .Add(position.RealTime.Reserve)
            .Add(position.Unserved)
            .Add(position.Spilled)
            .Add(position.UnservedHeat)
            .Add(position.DumpedHeat)
            .EndRow();
        for (var a = 0; a < layout.Assets[microgrid].Length; a++)
        {
            var output = detail.Dispatch[(t * layout.Assets[microgrid].Length) + a];
            dispatch
                .Add(run)
                .Add(times[t])
                .Add(layout.Microgrids[microgrid])
                .Add(layout.Assets[microgrid][a])
                .Add(output.Power)
                .Add(output.Reserve)
                .Add(output.Available)
                .Add(output.StateOfCharge)
                .Add(output.On)
                .Add(output.Heat)
                .Add(output.Gas)
                .Add(output.LostLoad)
                .Add(output.IsOut)
                .EndRow();
        }
    }
}
