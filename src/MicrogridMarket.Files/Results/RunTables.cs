using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary>The files with a row for every run.</summary>
internal sealed class RunTables(Func<string, CsvFile> open, DigestLayout layout)
{
    private const int RunsReadAtOnce = 256;

    private const string AccountColumns =
        "retail_revenue,day_ahead_revenue,real_time_revenue,reserve_revenue,deviation_penalty,"
        + "operating_cost,lost_load_cost,storage_adjustment,emission,unserved_energy,"
        + "spilled_energy,heat,unserved_heat,dumped_heat,gas,gas_cost,carbon_cost,make_whole,demand_charge";

    private const string SystemColumns =
        "run,cost,operator_surplus,emission,unserved_energy,"
        + "reserve_shortfall,grid_revenue,congestion_rent,congested_hours,"
        + "loss_of_load_hours,hhi,local_share,day_ahead_price,"
        + "real_time_price,day_ahead_reserve_price,real_time_reserve_price";

    private readonly CsvFile runs = open("runs.csv");
    private readonly CsvFile system = open("system.csv");

    /// <summary>Those of <c>runs.csv</c> and <c>system.csv</c>.</summary>
    public static string[] Headers(DigestLayout layout) =>
        [
            "run,microgrid,profit" + (layout.Rows == Keep.All ? $",{AccountColumns}" : ""),
            SystemColumns + (layout.HasNetwork ? $",{NetworkTables.SystemColumns}" : ""),
        ];

    /// <summary>A run's totals as its row gives them back.</summary>
    public static SystemTotals AsStored(SystemTotals totals)
    {
        static double? Tidy(double? value) => value is { } number ? JsonOutput.Tidy(number) : null;
        return TotalsFrom([.. CellsOf(totals).Select(Tidy)]) with { WasClipped = totals.WasClipped };
    }

    public void Write(BatchResult result)
    {
        for (var r = 0; r < result.Batch.Runs; r++)
        {
            var run = result.Batch.FirstRun + r;
            for (var i = 0; i < result.Microgrids.Length; i++)
            {
                ref readonly var own = ref result.Microgrids[i].Accounts[r];
                runs.Add(run).Add(layout.Microgrids[i]).Add(own.Profit);
                if (layout.Rows == Keep.Profits)
                {
                    runs.EndRow();
                    continue;
                }

                runs.Add(own.RetailRevenue)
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
                    .Add(own.DemandCharge)
                    .EndRow();
            }

            CellsOf(result.System[r]).Aggregate(system.Add(run), (row, cell) => row.Add(cell)).EndRow();
        }
    }

    /// <summary>Reads the first runs back, a few at a time. Their sums are stored apart.</summary>
    public static IEnumerable<RunDigest> ReadBack(ResultsFolder folder, DigestLayout layout, int count)
    {
        var microgrids = layout.Places.Length;
        using var runs = folder.Read("runs.csv");
        using var system = folder.Read("system.csv");
        var columns = Headers(layout)[1].Split(',')[1..];
        foreach (var some in Enumerable.Range(0, count).Chunk(RunsReadAtOnce))
        {
            var digest = new RunDigest(
                some[0],
                new double[microgrids * some.Length],
                new SystemTotals[some.Length],
                StudySums.None
            );
            foreach (var (r, run) in some.Index())
            {
                for (var i = 0; i < microgrids; i++)
                {
                    MoveToRun(runs, run);
                    digest.Profits[(i * some.Length) + r] = runs.Number("profit") ?? 0;
                }

                MoveToRun(system, run);
                digest.System[r] = TotalsFrom(Array.ConvertAll(columns, system.Number));
            }

            yield return digest;
        }
    }

    /// <summary>In the order of the columns after <c>run</c>.</summary>
    private static double?[] CellsOf(in SystemTotals all) =>
        [
            all.Cost,
            all.OperatorSurplus,
            all.Emission,
            all.UnservedEnergy,
            all.ReserveShortfall,
            all.GridRevenue,
            all.CongestionRent,
            all.CongestedHours,
            all.LossOfLoadHours,
            all.Hhi,
            all.LocalShare,
            all.DayAheadPrice,
            all.RealTimePrice,
            all.DayAheadReservePrice,
            all.RealTimeReservePrice,
            .. NetworkTables.CellsOf(all.Network),
        ];

    /// <summary>The reverse of <see cref="CellsOf"/>.</summary>
    private static SystemTotals TotalsFrom(double?[] cells)
    {
        var next = new Queue<double?>(cells);
        double Next() => next.Dequeue() ?? 0;
        return new SystemTotals
        {
            Cost = Next(),
            OperatorSurplus = Next(),
            Emission = Next(),
            UnservedEnergy = Next(),
            ReserveShortfall = Next(),
            GridRevenue = Next(),
            CongestionRent = Next(),
            CongestedHours = Next(),
            LossOfLoadHours = Next(),
            Hhi = next.Dequeue(),
            GridEnergy = 1 - next.Peek() ?? 0,
            LocalEnergy = Next(),
            DayAheadPrice = next.Dequeue(),
            RealTimePrice = next.Dequeue(),
            DayAheadReservePrice = Next(),
            RealTimeReservePrice = Next(),
            Network = NetworkTables.TotalsFrom(next),
        };
    }

    private static void MoveToRun(ResultReader rows, int run)
    {
        if (!rows.Next() || rows.Number("run") != run)
        {
            throw rows.Damaged($"run {run} is missing");
        }
    }
}
