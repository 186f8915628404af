using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary>The files on what was planned, which is the same for every run.</summary>
internal static class PlanTables
{
    public static void Write(ResultsFolder folder, Scenario scenario, StudyPlans study)
    {
        var times = scenario.Timeline.Starts.Select(start => start.Show()).ToArray();
        var plans = new CsvFile(
            folder.Create("plans.csv"),
            "time,microgrid,energy,reserve,energy_value,reserve_value,day_ahead_energy"
        );
        for (var t = 0; t < times.Length; t++)
        {
            foreach (var (microgrid, plan) in scenario.Microgrids.Zip(study.Plans))
            {
                plans
                    .Add(times[t])
                    .Add(microgrid.Name)
                    .Add(plan.Energy[t])
                    .Add(plan.Reserve[t])
                    .Add(plan.MarginalValues.Energy[t])
                    .Add(plan.MarginalValues.Reserve[t])
                    .Add(plan.DayAheadEnergyIn(t))
                    .EndRow();
            }
        }

        if (!scenario.Market.Predispatch)
        {
            return;
        }

        var predispatch = new CsvFile(
            folder.Create("predispatch.csv"),
            "time,energy_price,reserve_price,grid_import,rounds,gap,relaxed_gap,converged"
        );
        foreach (var day in study.Predispatch)
        {
            for (var t = 0; t < day.GridImport.Length; t++)
            {
                predispatch
                    .Add(times[scenario.Timeline.Days[day.Day].First + t])
                    .Add(day.Prices.Energy[t])
                    .Add(day.Prices.Reserve[t])
                    .Add(day.GridImport[t])
                    .Add(day.Rounds)
                    .Add(day.Gap)
                    .Add(day.RelaxedGap)
                    .Add(day.HasConverged)
                    .EndRow();
            }
        }
    }
}
