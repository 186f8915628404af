using MicrogridMarket.Files.Results;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Studies;

/// <summary>How much of a study is kept, and where.</summary>
public sealed record RunSettings
{
    /// <summary>How many of the first runs are kept period by period.</summary>
    public int DetailedRuns { get; init; } = 1;

    /// <summary>
    /// A folder for the files and the report that <c>mgmarket run</c> writes. By default, nothing is written.
    /// </summary>
    public string? Folder { get; init; }

    /// <summary>Whether finished results in the folder may be replaced.</summary>
    public bool Force { get; init; }

    /// <summary>Whether to find the joint optimum of each detailed run.</summary>
    internal bool Efficiency { get; init; }

    /// <summary>Which rows are stored for the runs.</summary>
    internal Keep Keep { get; init; }

    /// <summary>Whether to continue the study in the folder, finished or not.</summary>
    internal bool Resume { get; init; }

    /// <summary>See <see cref="ResultsFolder.AsParquet"/>.</summary>
    internal bool? Parquet { get; init; }

    /// <summary>
    /// Plans that took less than this are made again by a resumed study, which is quicker than storing them.
    /// </summary>
    internal TimeSpan StorePlansAfter { get; init; } = TimeSpan.FromSeconds(5);

    internal ResultsFolder Open(string path, ResultKind kind, IEnumerable<string> inputs)
    {
        var existing =
            Resume ? Existing.Continue
            : Force ? Existing.Replace
            : Existing.Refuse;
        return new ResultsFolder(path, kind, existing, inputs) { AsParquet = Parquet };
    }
}
