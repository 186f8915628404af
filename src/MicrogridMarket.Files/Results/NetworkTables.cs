using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary><c>buses.csv</c>, <c>lines.csv</c>, and the network's columns of <c>system.csv</c>.</summary>
internal static class NetworkTables
{
    public const string SystemColumns =
        "losses,min_voltage,max_voltage,max_loading,violation_hours,unsolved_hours,"
        + "network_load,network_load_payment,network_unserved_energy";

    public static string[] Tables { get; } = ["buses.csv", "lines.csv"];

    public static string[] Headers { get; } =
    [
        "run,time,market,bus,energy_price,loss_price,congestion_price,voltage_price,reactive_price,voltage",
        "run,time,market,line,flow,reactive_flow,loading,losses,shadow_price",
    ];

    public static void Write(Func<string, CsvFile> open, Timeline timeline, DigestLayout layout, BatchResult result)
    {
        foreach (var (r, auctions) in result.NetworkRecords.Index())
        {
            var buses = open("buses.csv");
            var lines = open("lines.csv");
            foreach (var (k, auction) in auctions.Index())
            {
                var time = timeline.Starts[k / 2].Show();
                CsvFile Begin(CsvFile table, string name) =>
                    table.Add(result.Batch.FirstRun + r).Add(time).Add(DetailTables.MarketNames[k % 2]).Add(name);
                foreach (var (name, bus) in layout.Buses.Zip(auction.Buses))
                {
                    Begin(buses, name)
                        .Add(bus.Price)
                        .Add(bus.LossPrice)
                        .Add(bus.CongestionPrice)
                        .Add(bus.VoltagePrice)
                        .Add(bus.ReactivePrice)
                        .Add(bus.Voltage)
                        .EndRow();
                }

                foreach (var (name, line) in layout.Lines.Zip(auction.Lines))
                {
                    Begin(lines, name)
                        .Add(line.Flow)
                        .Add(line.ReactiveFlow)
                        .Add(line.Loading)
                        .Add(line.Losses)
                        .Add(line.ShadowPrice)
                        .EndRow();
                }
            }
        }
    }

    /// <summary>In the order of <see cref="SystemColumns"/>. There are none without a network.</summary>
    public static double?[] CellsOf(NetworkTotals? totals) =>
        totals is { } all
            ?
            [
                all.Losses,
                all.MinVoltage,
                all.MaxVoltage,
                all.MaxLoading,
                all.ViolationHours,
                all.UnsolvedHours,
                all.Load,
                all.LoadPayment,
                all.UnservedEnergy,
            ]
            : [];

    /// <summary>The reverse of <see cref="CellsOf"/>.</summary>
    public static NetworkTotals? TotalsFrom(Queue<double?> cells) =>
        cells.Count == 0
            ? null
            : new NetworkTotals
            {
                Losses = cells.Dequeue() ?? 0,
                MinVoltage = cells.Dequeue(),
                MaxVoltage = cells.Dequeue(),
                MaxLoading = cells.Dequeue(),
                ViolationHours = cells.Dequeue() ?? 0,
                UnsolvedHours = cells.Dequeue() ?? 0,
                Load = cells.Dequeue() ?? 0,
                LoadPayment = cells.Dequeue() ?? 0,
                UnservedEnergy = cells.Dequeue() ?? 0,
            };
}
