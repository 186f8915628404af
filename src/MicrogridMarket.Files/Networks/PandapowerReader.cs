using System.Globalization;
using System.Numerics;
using MicrogridMarket.Networks;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Networks;

/// <summary>Turns pandapower's tables into a network. A bus is named by its index.</summary>
internal sealed class PandapowerReader
{
    private static readonly string[] Used =
    [
        "bus",
        "line",
        "trafo",
        "switch",
        "load",
        "sgen",
        "gen",
        "storage",
        "shunt",
        "ext_grid",
    ];

    /// <summary>These have no part in a power flow.</summary>
    private static readonly string[] Unused =
    [
        "measurement",
        "pwl_cost",
        "poly_cost",
        "group",
        "bus_geodata",
        "line_geodata",
        "characteristic",
    ];

    private readonly PandapowerTables tables;
    private readonly BusIndex index;
    private readonly string source;

    public PandapowerReader(string text, string source, Action<string> note)
    {
        this.source = source;
        tables = new PandapowerTables(text, source);
        index = new BusIndex(tables.All("bus"), PandapowerTables.Index, PandapowerTables.IsInService, note);
    }

    public Network Read()
    {
        if (tables.Names.Except([.. Used, .. Unused]).SelectMany(tables.InService).FirstOrDefault() is { } other)
        {
            throw other.Refuse($"this kind of element is not supported; those that are: {string.Join(", ", Used)}");
        }

        var baseMva = tables.Settings.Positive("sn_mva");
        var (slack, grid) = Connected("ext_grid") switch
        {
            [var only] => only,
            [] => throw new InputException($"{source}: the network needs an ext_grid in service"),
            [_, var second, ..] => throw second.Row.Refuse("a second ext_grid is not supported"),
        };
        var buses = index.InService.ConvertAll(BusOf);
        foreach (var (bus, row) in Connected("load").Concat(Connected("storage")))
        {
            buses[bus] = buses[bus] with { Load = buses[bus].Load + PowerOf(row) };
        }

        foreach (var (bus, row) in Connected("shunt"))
        {
            buses[bus] = buses[bus] with { Shunt = buses[bus].Shunt + (ShuntOf(row, buses[bus]) / baseMva) };
        }

        return new Network(
            baseMva,
            [.. buses],
            new PandapowerBranches(tables, index, baseMva).All(),
            slack,
            grid.Positive("vm_pu")
        )
        {
            Generators =
            [
                .. Connected("sgen").Select(each => new NetworkGenerator(each.Bus, PowerOf(each.Row))),
                .. Connected("gen")
                    .Select(each => new NetworkGenerator(each.Bus, PowerOf(each.Row), HeldVoltageOf(each.Row))),
            ],
        };
    }

    private static Bus BusOf(NetworkRow row) =>
        new(row[PandapowerTables.Index].ToString(CultureInfo.InvariantCulture), row.Positive("vn_kv"))
        {
            MinVoltage = row.Limit("min_vm_pu"),
            MaxVoltage = row.Limit("max_vm_pu"),
        };

    private static Complex PowerOf(NetworkRow row) =>
        row.Columns.FirstOrDefault(column =>
            column.StartsWith("const_", StringComparison.Ordinal) && row.Optional(column) is not (null or 0)
        )
            is { } share
            ? throw row.Refuse(share, "a load that changes with its voltage is not supported")
            : (row.Optional("scaling") ?? 1) * new Complex(row["p_mw"], row.Optional("q_mvar") ?? 0);

    private static double HeldVoltageOf(NetworkRow row) =>
        row.Flag("slack") ? throw row.Refuse("slack", "only an ext_grid may be the slack") : row.Positive("vm_pu");

    /// <summary>
    /// In MW + j Mvar at 1 per unit. pandapower gives what one step takes at the shunt's own rated voltage.
    /// </summary>
    private static Complex ShuntOf(NetworkRow row, Bus bus) =>
        row.Flag("step_dependency_table")
            ? throw row.Refuse("a table of steps is not supported")
            : (row.Optional("step") ?? 1)
                * Math.Pow(bus.Kilovolts / (row.Limit("vn_kv") ?? bus.Kilovolts), 2)
                * new Complex(row["p_mw"], -row["q_mvar"]);

    /// <summary>A table's elements that are in service, at buses that are too.</summary>
    private List<(int Bus, NetworkRow Row)> Connected(string table) =>
        [
            .. tables
                .InService(table)
                .Where(row => index.Find(row, "bus") is not null)
                .Select(row => (index.Find(row, "bus")!.Value, row)),
        ];
}
