using MicrogridMarket.Simulation;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cluster;

/// <summary>The options of <c>mgmarket run</c>.</summary>
public sealed record StudyOptions
{
    /// <summary>The kinds that the scenario may name. Add your own kinds here.</summary>
    public Catalog Catalog { get; init; } = Catalog.Default;

    /// <summary>Changes to the scenario, as for <c>--set</c>: <c>monte_carlo.runs=500</c>.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    /// <summary>How many of the first runs are written period by period.</summary>
    public int DetailedRuns { get; init; } = 1;

    /// <summary>Whether to find the joint optimum of each detailed run, to set beside its system cost.</summary>
    public bool Efficiency { get; init; }

    /// <summary>Whether finished results in the folder may be replaced.</summary>
    public bool Force { get; init; }

    /// <summary>Whether to continue the study in the folder, finished or not.</summary>
    public bool Resume { get; init; }

    /// <summary>Whether <c>runs.csv</c> has only each microgrid's profit, as with <c>--keep profits</c>.</summary>
    public bool ProfitsOnly { get; init; }

    /// <summary>A cluster file, whose silos do the work. Null starts a silo inside this process.</summary>
    public string? ClusterFile { get; init; }

    /// <summary>
    /// Whether the tables are stored as Parquet files in place of CSV files. By default, only if a finished study that
    /// is resumed has them.
    /// </summary>
    public bool? Parquet { get; init; }

    internal RunSettings Settings =>
        new()
        {
            DetailedRuns = DetailedRuns,
            Efficiency = Efficiency,
            Force = Force,
            Keep = ProfitsOnly ? Keep.Profits : Keep.All,
            Resume = Resume,
            Parquet = Parquet,
        };
}
