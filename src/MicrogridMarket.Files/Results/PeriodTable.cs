using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary><c>periods.csv</c>.</summary>
internal static class PeriodTable
{
    public static void Write(ResultsFolder folder, Scenario scenario, PeriodSums[] periods)
    {
        var table = new CsvFile(
            folder.Create("periods.csv"),
            "time,day_ahead_price_mean,day_ahead_price_sd,real_time_price_mean,real_time_price_sd,"
                + "day_ahead_reserve_price_mean,day_ahead_reserve_price_sd,real_time_reserve_price_mean,"
                + "real_time_reserve_price_sd,unserved_energy,reserve_shortfall,congested_share,lost_load_share"
        );
        foreach (var (start, sums) in scenario.Timeline.Starts.Zip(periods))
        {
            table.Add(start.Show());
            foreach (
                var price in new[]
                {
                    sums.DayAheadPrice,
                    sums.RealTimePrice,
                    sums.DayAheadReservePrice,
                    sums.RealTimeReservePrice,
                }
            )
            {
                table.Add(price.Mean).Add(price.Sd ?? (price.Count == 1 && !scenario.IsRandom ? 0 : null));
            }

            double runs = sums.Runs;
            table
                .Add(sums.UnservedEnergy.Sum / runs)
                .Add(sums.ReserveShortfall.Mean)
                .Add(sums.CongestedRuns / runs)
                .Add(sums.RunsWithLostLoad / runs)
                .EndRow();
        }
    }
}
