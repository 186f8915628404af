using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary>The files with a row for every run.</summary>
internal sealed class RunTables(ResultsFolder folder, Scenario scenario)
{
    private readonly CsvFile runs = new(
        folder.Create("runs.csv"),
        "run,microgrid,profit,retail_revenue,day_ahead_revenue,real_time_revenue,reserve_revenue,deviation_penalty," +
        "operating_cost,lost_load_cost,storage_adjustment,emission,unserved_energy,spilled_energy,heat,unserved_heat,dumped_heat,gas,gas_cost,carbon_cost");

    private readonly CsvFile system = new(
        folder.Create("system.csv"),
        "run,cost,operator_surplus,emission,unserved_energy,reserve_shortfall,grid_revenue,congestion_rent,congested_hours," +
        "loss_of_load_hours,hhi,local_share,day_ahead_price,real_time_price,day_ahead_reserve_price,real_time_reserve_price");

    public void Write(BatchResult result)
    {
        for (var r = 0; r < result.Batch.Runs; r++)
        {
            var run = result.Batch.FirstRun + r;
            for (var i = 0; i < result.Microgrids.Length; i++)
            {
                ref readonly var own = ref result.Microgrids[i].Accounts[r];
                runs.Add(run).Add(scenario.Microgrids[i].Name).Add(own.Profit).Add(own.RetailRevenue).Add(own.DayAheadRevenue)
                    .Add(own.RealTimeRevenue).Add(own.ReserveRevenue).Add(own.DeviationPenalty).Add(own.OperatingCost)
                    .Add(own.LostLoadCost).Add(own.StorageAdjustment).Add(own.Emission).Add(own.UnservedEnergy).Add(own.SpilledEnergy)
                    .Add(own.Heat).Add(own.UnservedHeat).Add(own.DumpedHeat).Add(own.Gas).Add(own.GasCost).Add(own.CarbonCost).EndRow();
            }

            var all = result.System[r];
            system.Add(run).Add(all.Cost).Add(all.OperatorSurplus).Add(all.Emission).Add(all.UnservedEnergy).Add(all.ReserveShortfall)
                .Add(all.GridRevenue).Add(all.CongestionRent).Add(all.CongestedHours).Add(all.LossOfLoadHours).Add(all.Hhi).Add(all.LocalShare)
                .Add(all.DayAheadPrice).Add(all.RealTimePrice).Add(all.DayAheadReservePrice).Add(all.RealTimeReservePrice).EndRow();
        }
    }
}
