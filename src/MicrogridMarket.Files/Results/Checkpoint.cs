using System.IO.Hashing;
using System.Text.Json;
using System.Text.Json.Nodes;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Files.Results;

/// <summary>How far the study in a folder has come, so that it can go on from there.</summary>
internal sealed class Checkpoint
{
    private readonly ResultsFolder folder;
    private readonly Lazy<string> fingerprint;
    private readonly int detailedRuns;
    private readonly Keep keep;

    /// <summary>
    /// If the folder is to be continued, checks that it holds this study, and opens its tables where they end.
    /// </summary>
    public Checkpoint(ResultsFolder folder, Scenario scenario, Catalog catalog, int detailedRuns, Keep keep)
    {
        this.keep = keep;
        this.folder = folder;
        this.detailedRuns = detailedRuns;
        fingerprint = new(() => Hash(scenario, catalog));
        if (folder.Existing == Existing.Replace)
        {
            folder.ForgetProgress();
        }

        var path = folder.PathOf(folder.IsResumable ? ResultsFolder.Progress : ResultsFolder.Summary);
        if (folder.Existing != Existing.Continue || !File.Exists(path))
        {
            return;
        }

        Stored stored;
        try
        {
            stored = Stored.Of(JsonNode.Parse(File.ReadAllText(path))!);
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or NullReferenceException or FormatException)
        {
            throw new InputException(
                $"{path}: this is not the record of a study by `run`; add --force in place of --resume to start again"
            );
        }

        var rule =
            stored.Version != Summary.ProductVersion
                ? $"was made by mgmarket {stored.Version}, "
                    + $"whose numbers may differ from those of {Summary.ProductVersion}"
            : stored.Fingerprint != Fingerprint ? "has another scenario or seed; only the number of runs may change"
            : stored.Runs > 0 && stored.Keep != NameOf(keep) ? $"was run with --keep {stored.Keep}; give that again"
            : Math.Min(stored.Detail, stored.Runs) != Math.Min(detailedRuns, stored.Runs)
                ? $"was run with --detail {stored.Detail}; give that again"
            : stored.Runs > scenario.MonteCarlo.Runs
                ? $"has {stored.Runs} runs already, which is more than the {scenario.MonteCarlo.Runs} asked for"
            : null;
        if (rule is not null)
        {
            throw new InputException($"{folder.Path}: --resume: the study in this folder {UserText.Plain(rule)}");
        }

        Runs = stored.Runs;
        Optima = stored.Optima;

        // A replay that was the only run counts no longer once there are more.
        if (Runs > scenario.FirstCountedRun)
        {
            var sumsPath = folder.PathOf(StudySums.FileName);
            var bytes = stored.Sums ?? (File.Exists(sumsPath) ? File.ReadAllBytes(sumsPath) : []);
            Sums = StudySums.FromBytes(bytes, scenario)
                ?? throw new InputException(
                    $"{sumsPath}: this file is missing or changed; add --force in place of --resume to start again"
                );
        }

        WasClipped = stored.Warnings.Contains(ScenarioReader.ClippingWarning(scenario.Market));
        Array.ForEach(Runs > 0 ? RunFiles.Tables(DigestLayout.Of(scenario)) : [], name =>
            folder.Continue(name, stored.Lengths.TryGetValue(name, out var length) ? length : null)
        );
    }

    /// <summary>A hash of the scenario, but for its number of runs.</summary>
    public string Fingerprint => fingerprint.Value;

    /// <summary>The runs that were done before.</summary>
    public int Runs { get; }

    /// <summary>Whether a grid price was clipped in those.</summary>
    public bool WasClipped { get; }

    /// <summary>Their sums.</summary>
    public StudySums Sums { get; } = StudySums.None;

    /// <summary>The yardsticks that were found for the first of them.</summary>
    public Yardsticks[] Optima { get; } = [];

    public static string NameOf(Keep keep) => keep == Keep.All ? "all" : "profits";

    public void Save(int runs, StudySums sums, IEnumerable<string> warnings, IEnumerable<Yardsticks> optima) =>
        folder.SaveProgress(lengths => new JsonObject
        {
            ["product_version"] = Summary.ProductVersion,
            ["scenario_hash"] = Fingerprint,
            ["detail"] = detailedRuns,
            ["runs"] = runs,
            ["keep"] = NameOf(keep),
            ["sums"] = Convert.ToBase64String(sums.ToBytes()),
            ["efficiency"] = JsonOutput.List(
                optima.Select(each => new JsonObject
                {
                    ["optimum_cost"] = each.Hindsight.Cost,
                    ["optimum_gap"] = each.Hindsight.Gap,
                    ["rolling_cost"] = each.Rolling.Cost,
                })
            ),
            ["warnings"] = JsonOutput.List(warnings.Select(warning => (JsonNode)warning)),
            ["lengths"] = new JsonObject(
                lengths.Select(file => KeyValuePair.Create(file.Name, (JsonNode?)file.Length))
            ),
        });

    /// <summary>See <see cref="Fingerprint"/>.</summary>
    public static string Hash(Scenario scenario, Catalog catalog)
    {
        using var text = new MemoryStream();
        ScenarioWriter.Write(
            text,
            scenario with
            {
                MonteCarlo = scenario.MonteCarlo with { Runs = 1 },
            },
            catalog,
            indented: false
        );
        return Convert.ToHexString(XxHash128.Hash(text.GetBuffer().AsSpan(0, (int)text.Length)));
    }

    /// <summary>What a note of progress says, or a finished study's summary.</summary>
    private sealed record Stored(
        string Version,
        string? Fingerprint,
        int Detail,
        int Runs,
        string[] Warnings,
        Dictionary<string, long> Lengths,
        byte[]? Sums,
        string Keep,
        Yardsticks[] Optima
    )
    {
        public static Stored Of(JsonNode json) =>
            new(
                (string)json["product_version"]!,
                (string?)json["scenario_hash"],
                (int?)json["detail"] ?? 0,
                (int)json["runs"]!,
                [.. json["warnings"]!.AsArray().Select(warning => (string)warning!)],
                json["lengths"]?.AsObject().ToDictionary(file => file.Key, file => (long)file.Value!) ?? [],
                json["sums"] is { } sums ? Convert.FromBase64String((string)sums!) : null,
                (string?)json["keep"] ?? "all",
                Efficiency.YardsticksIn(json["efficiency"])
            );
    }
}
