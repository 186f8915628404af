using System.Runtime.InteropServices;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary><c>periods.csv</c>, and the exact sums behind it, which a resumed study adds to.</summary>
internal static class PeriodTable
{
    public const string SumsFile = "periods.sums";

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

        folder.Create(SumsFile).Write(ToBytes(periods));
    }

    public static byte[] ToBytes(PeriodSums[] periods) => MemoryMarshal.AsBytes(periods.AsSpan()).ToArray();

    /// <summary>It is null if the bytes are not those of that many periods.</summary>
    public static PeriodSums[]? FromBytes(byte[] bytes, int periods) =>
        MemoryMarshal.Cast<byte, PeriodSums>(bytes) is var sums && sums.Length == periods ? sums.ToArray() : null;
}
