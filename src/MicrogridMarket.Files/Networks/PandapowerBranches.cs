using System.Numerics;
using MicrogridMarket.Networks;

namespace MicrogridMarket.Files.Networks;

/// <summary>Turns pandapower's lines and two-winding transformers, with their switches, into branches.</summary>
internal sealed class PandapowerBranches(PandapowerTables tables, BusIndex index, double baseMva)
{
    private const double Percent = 0.01;
    private const double Kilo = 1e3;
    private const double Micro = 1e-6;
    private const double Nano = 1e-9;

    private readonly HashSet<(string? Kind, double Element, double Bus)> openSwitches =
    [
        .. tables
            .All("switch")
            .Where(row => !row.Flag("closed", otherwise: true))
            .Select(row => (row.Text("et"), row["element"], row["bus"])),
    ];

    public Branch[] All()
    {
        if (
            tables.All("switch").Find(row => row.Text("et") == "b" && row.Flag("closed", otherwise: true)) is
            { } coupler
        )
        {
            throw coupler.Refuse(
                "a closed switch between two buses is not supported; join them with pandapower's fuse_buses"
            );
        }

        return
        [
            .. tables.InService("line").SelectMany(row => Connect(row, "l", "from_bus", "to_bus", Line)),
            .. tables.InService("trafo").SelectMany(row => Connect(row, "t", "hv_bus", "lv_bus", Transformer)),
        ];
    }

    private static double Parallel(NetworkRow row) => row.Optional("parallel") is null ? 1 : row.Positive("parallel");

    /// <summary>
    /// The factor by which its tap changer moves the rated voltage of one side, <c>hv</c> or <c>lv</c>.
    /// </summary>
    private static double TapFactor(NetworkRow row, string side)
    {
        if (
            row.Flag("tap_dependency_table")
            || row.Flag("tap_dependent_impedance")
            || row.Optional("tap2_pos") is not null
        )
        {
            throw row.Refuse("a table of tap positions, or a second tap changer, is not supported");
        }

        // From version 3 on, a tap changer with no type has no effect.
        var steps = row.Optional("tap_pos") - row.Optional("tap_neutral") ?? 0;
        var type = row.Columns.Contains("tap_changer_type") ? row.Text("tap_changer_type") : "Ratio";
        if (steps == 0 || type is null || row.Text("tap_side") != side)
        {
            return 1;
        }

        return
            type is "Ratio" or "Symmetrical"
            && !row.Flag("tap_phase_shifter")
            && row.Optional("tap_step_degree") is null or 0
            ? 1 + (steps * Percent * (row.Optional("tap_step_percent") ?? 0))
            : throw row.Refuse("a tap changer that shifts the phase is not supported");
    }

    /// <summary>It gives nothing if the branch has no voltage.</summary>
    private Branch[] Connect(
        NetworkRow row,
        string kind,
        string fromColumn,
        string toColumn,
        Func<NetworkRow, int, int, Branch> make
    )
    {
        bool IsOpen(string column) => openSwitches.Contains((kind, row[PandapowerTables.Index], row[column]));
        if (
            (index.Find(row, fromColumn), index.Find(row, toColumn)) is not ({ } from, { } to)
            || (IsOpen(fromColumn) && IsOpen(toColumn))
        )
        {
            return [];
        }

        return
        [
            row.Checked(make(row, from, to)) with
            {
                OpenAt =
                    IsOpen(fromColumn) ? from
                    : IsOpen(toColumn) ? to
                    : null,
            },
        ];
    }

    private double KilovoltsAt(int bus) => index.InService[bus].Positive("vn_kv");

    private Branch Line(NetworkRow row, int from, int to)
    {
        var baseOhms = Math.Pow(KilovoltsAt(from), 2) / baseMva;
        var length = row.Positive("length_km");
        var ohms = length * new Complex(row["r_ohm_per_km"], row["x_ohm_per_km"]) / Parallel(row);
        var susceptance = Math.Tau * tables.Settings.Positive("f_hz") * Nano * row["c_nf_per_km"];
        var siemens = length * Parallel(row) * new Complex(Micro * (row.Optional("g_us_per_km") ?? 0), susceptance);
        return new Branch(from, to, ohms / baseOhms)
        {
            Shunt = siemens * baseOhms,
            Rating = Math.Sqrt(3) * KilovoltsAt(from) * row.Limit("max_i_ka") * Parallel(row) * (row.Limit("df") ?? 1),
        };
    }

    /// <summary>Its values are referred to the low-voltage side.</summary>
    private Branch Transformer(NetworkRow row, int high, int low)
    {
        var rating = row.Positive("sn_mva") * Parallel(row);
        var highTurns = row.Positive("vn_hv_kv") * TapFactor(row, "hv") / KilovoltsAt(high);
        var lowTurns = row.Positive("vn_lv_kv") * TapFactor(row, "lv") / KilovoltsAt(low);
        var toNetworkBase = lowTurns * lowTurns * baseMva / rating;

        // The short-circuit test gives the size of the impedance, and the open-circuit test that of the admittance.
        var size = Percent * row.Positive("vk_percent");
        var resistance = Percent * row["vkr_percent"];
        var reactance =
            size >= resistance
                ? Math.Sqrt((size * size) - (resistance * resistance))
                : throw row.Refuse("vkr_percent", "must be at most vk_percent");
        var conductance = row["pfe_kw"] / Kilo / row["sn_mva"];
        var susceptance = Math.Sqrt(
            Math.Max(0, Math.Pow(Percent * row["i0_percent"], 2) - (conductance * conductance))
        );
        var impedance = new Complex(resistance, reactance) * toNetworkBase;
        var magnetising = new Complex(conductance, -susceptance) / toNetworkBase;

        // The magnetising admittance lies in the middle of a T, and this factor turns that T into its equivalent π.
        var toPi = 1 + (impedance * magnetising / 4);
        return new Branch(high, low, impedance * toPi)
        {
            Shunt = magnetising / toPi,
            Ratio = Complex.FromPolarCoordinates(
                highTurns / lowTurns,
                double.DegreesToRadians(row.Optional("shift_degree") ?? 0)
            ),
            Rating = rating * (row.Limit("df") ?? 1),
        };
    }
}
