using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary>The files with a row for every period of the detailed runs.</summary>
internal sealed class DetailTables(ResultsFolder folder, Scenario scenario)
{
    private static readonly string[] MarketNames = ["day_ahead", "real_time"];

    private readonly string[] times = [.. scenario.Timeline.Starts.Select(start => start.Show())];
    private readonly CsvFile market = new(
        folder.Create("market.csv"),
        "run,time,market,energy_price,reserve_price,wholesale_price,"
            + "grid_import,grid_reserve,reserve_shortfall,congested"
    );

    private readonly CsvFile positions = new(
        folder.Create("positions.csv"),
        "run,time,microgrid,day_ahead_energy,real_time_energy,day_ahead_reserve,"
            + "real_time_reserve,unserved,spilled,unserved_heat,dumped_heat"
    );

    private readonly CsvFile dispatch = new(
        folder.Create("dispatch.csv"),
        "run,time,microgrid,asset,power,reserve,available,stored_energy,on,heat,gas,lost,outage"
    );
    private readonly CsvFile bids = new(
        folder.Create("bids.csv"),
        "run,time,market,period,participant,side,quantity,price,reserve_price,firm"
    );
    private readonly CsvFile days = new(folder.Create("days.csv"), "run,time,microgrid,profit,markup");

    public void Write(BatchResult result)
    {
        for (var r = 0; r < result.Batch.DetailedRuns; r++)
        {
            var run = result.Batch.FirstRun + r;
            var details = scenario
                .Microgrids.Select((microgrid, i) => (microgrid, result.Microgrids[i].Details[r]))
                .ToArray();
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

            foreach (var (d, day) in scenario.Timeline.Days.Index())
            {
                foreach (var (microgrid, detail) in details)
                {
                    days.Add(run)
                        .Add(times[day.First])
                        .Add(microgrid.Name)
                        .Add(detail.Days[d].Profit)
                        .Add(detail.Days[d].Markup)
                        .EndRow();
                }
            }
        }
    }

    private void WriteBid(int run, int t, string name, string label, Microgrid microgrid, Block[] blocks)
    {
        foreach (var block in blocks)
        {
            bids.Add(run)
                .Add(times[t])
                .Add(name)
                .Add(label)
                .Add(microgrid.Name)
                .Add(block.IsBuy ? "buy" : "sell")
                .Add(block.Quantity)
                .Add(block.Price)
                .Add(block.ReservePrice)
                .Add(block.IsFirm)
                .EndRow();
        }
    }

    private void WritePeriod(int run, int t, Microgrid microgrid, MicrogridDetail detail)
    {
        var position = detail.Positions[t];
        positions
            .Add(run)
            .Add(times[t])
            .Add(microgrid.Name)
            .Add(position.DayAhead.Energy)
            .Add(position.RealTime.Energy)
            .Add(position.DayAhead.Reserve)
            .Add(position.RealTime.Reserve)
            .Add(position.Unserved)
            .Add(position.Spilled)
            .Add(position.UnservedHeat)
            .Add(position.DumpedHeat)
            .EndRow();
        for (var a = 0; a < microgrid.Assets.Count; a++)
        {
            var output = detail.Dispatch[(t * microgrid.Assets.Count) + a];
            dispatch
                .Add(run)
                .Add(times[t])
                .Add(microgrid.Name)
                .Add(microgrid.Assets[a].Name)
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
