using MicrogridMarket.Microgrids;
using MicrogridMarket.Participants;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary>The files with a row for every run.</summary>
internal sealed class RunTables(ResultsFolder folder, Scenario scenario)
{
    private readonly CsvFile runs = new(
        folder.Create("runs.csv"),
        "run,microgrid,profit,retail_revenue,day_ahead_revenue,real_time_revenue,reserve_revenue,deviation_penalty,"
            + "operating_cost,lost_load_cost,storage_adjustment,emission,unserved_energy,"
            + "spilled_energy,heat,unserved_heat,dumped_heat,gas,gas_cost,carbon_cost,make_whole"
    );

    private readonly CsvFile system = new(
        folder.Create("system.csv"),
        "run,cost,operator_surplus,emission,unserved_energy,"
            + "reserve_shortfall,grid_revenue,congestion_rent,congested_hours,"
            + "loss_of_load_hours,hhi,local_share,day_ahead_price,"
            + "real_time_price,day_ahead_reserve_price,real_time_reserve_price"
    );

    public void Write(BatchResult result)
    {
        for (var r = 0; r < result.Batch.Runs; r++)
        {
            var run = result.Batch.FirstRun + r;
            for (var i = 0; i < result.Microgrids.Length; i++)
            {
                ref readonly var own = ref result.Microgrids[i].Accounts[r];
                runs.Add(run)
                    .Add(scenario.Microgrids[i].Name)
                    .Add(own.Profit)
                    .Add(own.RetailRevenue)
                    .Add(own.DayAheadRevenue)
                    .Add(own.RealTimeRevenue)
                    .Add(own.ReserveRevenue)
                    .Add(own.DeviationPenalty)
                    .Add(own.OperatingCost)
                    .Add(own.LostLoadCost)
                    .Add(own.StorageAdjustment)
                    .Add(own.Emission)
                    .Add(own.UnservedEnergy)
                    .Add(own.SpilledEnergy)
                    .Add(own.Heat)
                    .Add(own.UnservedHeat)
                    .Add(own.DumpedHeat)
                    .Add(own.Gas)
                    .Add(own.GasCost)
                    .Add(own.CarbonCost)
                    .Add(own.MakeWhole)
                    .EndRow();
            }

            var all = result.System[r];
            system
                .Add(run)
                .Add(all.Cost)
                .Add(all.OperatorSurplus)
                .Add(all.Emission)
                .Add(all.UnservedEnergy)
                .Add(all.ReserveShortfall)
                .Add(all.GridRevenue)
                .Add(all.CongestionRent)
                .Add(all.CongestedHours)
                .Add(all.LossOfLoadHours)
                .Add(all.Hhi)
                .Add(all.LocalShare)
                .Add(all.DayAheadPrice)
                .Add(all.RealTimePrice)
                .Add(all.DayAheadReservePrice)
                .Add(all.RealTimeReservePrice)
                .EndRow();
        }
    }

    /// <summary>Reads the first runs back, one at a time, as far as the statistics need them.</summary>
    public static IEnumerable<BatchResult> ReadBack(ResultsFolder folder, int microgrids, int count)
    {
        using var runs = folder.Read("runs.csv");
        using var system = folder.Read("system.csv");
        for (var run = 0; run < count; run++)
        {
            double Own(string column) => runs.Number(column) ?? 0;
            double All(string column) => system.Number(column) ?? 0;
            MicrogridBatchResult NextMicrogrid()
            {
                MoveToRun(runs, run);

                // The statistics need only the profit, so all of it is entered as one revenue.
                var account = new Account
                {
                    RetailRevenue = Own("profit"),
                    Emission = Own("emission"),
                    UnservedEnergy = Own("unserved_energy"),
                };
                return new MicrogridBatchResult([account], LossOfLoadEvents: [], Details: []);
            }

            MicrogridBatchResult[] results = [.. Enumerable.Range(0, microgrids).Select(_ => NextMicrogrid())];
            MoveToRun(system, run);
            var totals = new SystemTotals
            {
                Cost = All("cost"),
                OperatorSurplus = All("operator_surplus"),
                Emission = All("emission"),
                UnservedEnergy = All("unserved_energy"),
                ReserveShortfall = All("reserve_shortfall"),
                CongestionRent = All("congestion_rent"),
                CongestedHours = All("congested_hours"),
                LossOfLoadHours = All("loss_of_load_hours"),
                Hhi = system.Number("hhi"),
                LocalEnergy = All("local_share"),
                GridEnergy = 1 - system.Number("local_share") ?? 0,
                DayAheadPrice = system.Number("day_ahead_price"),
                RealTimePrice = system.Number("real_time_price"),
                DayAheadReservePrice = All("day_ahead_reserve_price"),
                RealTimeReservePrice = All("real_time_reserve_price"),
            };
            yield return new BatchResult(new Batch(run, 1, 0), [totals], results, Auctions: []);
        }
    }

    private static void MoveToRun(ResultReader rows, int run)
    {
        if (!rows.Next() || rows.Number("run") != run)
        {
            throw rows.Damaged($"run {run} is missing");
        }
    }
}
