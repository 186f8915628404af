using System.Globalization;
using System.Numerics;
using MicrogridMarket.Files.Documents;
using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Networks;

/// <summary>Turns the matrices of a MATPOWER case, format 2, into a network.</summary>
internal sealed class MatpowerReader
{
    private const int VoltageBus = 2;
    private const int SlackBus = 3;
    private const int IsolatedBus = 4;

    // These are MATPOWER's names for the first columns of each matrix.
    private static readonly string[] BusColumns =
    [
        "bus_i",
        "type",
        "Pd",
        "Qd",
        "Gs",
        "Bs",
        "area",
        "Vm",
        "Va",
        "baseKV",
        "zone",
        "Vmax",
        "Vmin",
    ];
    private static readonly string[] GeneratorColumns = ["bus", "Pg", "Qg", "Qmax", "Qmin", "Vg", "mBase", "status"];
    private static readonly string[] BranchColumns =
    [
        "fbus",
        "tbus",
        "r",
        "x",
        "b",
        "rateA",
        "rateB",
        "rateC",
        "ratio",
        "angle",
        "status",
    ];

    private readonly MatpowerScript script;
    private readonly string source;

    public MatpowerReader(string text, string source)
    {
        this.source = source;
        script = new MatpowerScript(text, source);
    }

    public Network Read(Action<string> note)
    {
        var baseMva = script.Field("baseMVA").Rows is [[> 0 and < double.PositiveInfinity and var given]]
            ? given
            : throw new InputException($"{source}: baseMVA must be a number above 0");
        var all = RowsOf("bus", BusColumns);
        var index = new BusIndex(all, "bus_i", row => TypeOf(row) != IsolatedBus, note);
        var buses = index.InService;
        var slack = buses.FindAll(row => TypeOf(row) == SlackBus) switch
        {
            [var only] => index.Find(only, "bus_i")!.Value,
            [] => throw new InputException($"{source}: no bus is the slack bus, of type 3"),
            [_, var second, ..] => throw second.Refuse("type", "a second slack bus is not supported"),
        };
        var plant = RowsOf("gen", GeneratorColumns)
            .Where(row => row["status"] > 0 && index.Find(row, "bus") is not null)
            .ToLookup(row => index.Find(row, "bus") == slack);
        var grid = plant[true].LastOrDefault()
            ?? throw buses[slack].Refuse("bus_i", "the slack bus needs a generator in service");

        NetworkGenerator GeneratorOf(NetworkRow row)
        {
            var bus = index.Find(row, "bus")!.Value;
            return new(
                bus,
                new Complex(row["Pg"], row["Qg"]),
                TypeOf(buses[bus]) == VoltageBus ? row.Positive("Vg") : null
            );
        }

        var branches = RowsOf("branch", BranchColumns).Select(row => BranchOf(row, index)).OfType<Branch>();
        return new Network(
            baseMva,
            [.. buses.Select(row => BusOf(row, baseMva))],
            [.. branches],
            slack,
            grid.Positive("Vg")
        )
        {
            Generators = [.. plant[false].Select(GeneratorOf)],
        };
    }

    private static double TypeOf(NetworkRow bus) =>
        bus["type"] is 1 or VoltageBus or SlackBus or IsolatedBus
            ? bus["type"]
            : throw bus.Refuse("type", "must be 1, 2, 3 or 4");

    private static Bus BusOf(NetworkRow row, double baseMva) =>
        new(row["bus_i"].ToString(CultureInfo.InvariantCulture), row["baseKV"])
        {
            Load = new Complex(row["Pd"], row["Qd"]),
            Shunt = new Complex(row["Gs"], row["Bs"]) / baseMva,
            MinVoltage = row.Limit("Vmin"),
            MaxVoltage = row.Limit("Vmax"),
        };

    /// <summary>It is null if it is out of service. A ratio of 0 stands for a line.</summary>
    private static Branch? BranchOf(NetworkRow row, BusIndex index) =>
        (index.Find(row, "fbus"), index.Find(row, "tbus")) is ({ } from, { } to) && row["status"] != 0
            ? row.Checked(
                new Branch(from, to, new Complex(row["r"], row["x"]))
                {
                    Shunt = new Complex(0, row["b"]),
                    Ratio = Complex.FromPolarCoordinates(
                        row["ratio"] == 0 ? 1 : row.Positive("ratio"),
                        double.DegreesToRadians(row["angle"])
                    ),
                    Rating = row.Limit("rateA"),
                }
            )
            : null;

    private List<NetworkRow> RowsOf(string field, string[] columns)
    {
        var matrix = script.Field(field);
        Origin OriginOf(int row) => new(source, matrix.Lines.ElementAtOrDefault(row));
        return matrix.Rows.Length > 0 && matrix.Columns < columns.Length
            ? throw new InputException($"{OriginOf(0)}: a row of {field} needs at least {columns.Length} numbers")
            :
            [
                .. matrix.Rows.Select(
                    (row, r) =>
                        new NetworkRow(
                            $"{OriginOf(r)}: {field}",
                            columns.Zip(row).ToDictionary(cell => cell.First, cell => (object?)cell.Second)
                        )
                ),
            ];
    }
}
