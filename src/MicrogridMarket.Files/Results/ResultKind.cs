using System.Text.Json;
using System.Text.Json.Nodes;
using MicrogridMarket.Files.Reports;

namespace MicrogridMarket.Files.Results;

/// <summary>A command that writes a results folder, and every file that it may put there.</summary>
internal sealed class ResultKind
{
    public static readonly ResultKind Run = new(
        "run",
        [
            "runs",
            "system",
            "market",
            "positions",
            "dispatch",
            "bids",
            "days",
            "plans",
            "predispatch",
            "periods",
            "buses",
            "lines",
        ],
        ResultsFolder.ScenarioCopy,
        StudySums.FileName
    );
    public static readonly ResultKind Compare = new("compare", ["strategies", "differences", "effects"]);
    public static readonly ResultKind Pareto = new("pareto", ["front", "schedules"]);
    public static readonly ResultKind Sweep = new("sweep", ["sweep"]);
    public static readonly ResultKind Share = new("share", ["shares", "coalitions"]);
    public static readonly ResultKind Equilibrium = new("equilibrium", ["choices", "deviations"]);
    public static readonly ResultKind Reproduce = new("reproduce", ["figures", "relations", "curves"]);

    private ResultKind(string command, string[] tables, params string[] others)
    {
        Command = command;
        FileNames =
        [
            ResultsFolder.Summary,
            .. others,
            Report.FileName,
            .. tables.SelectMany(table => new[] { $"{table}.csv", $"{table}.parquet" }),
        ];
    }

    public string Command { get; }

    /// <summary>For a command with many cases, the key under which their fingerprint is stored.</summary>
    public string HashKey => $"{Command}_hash";

    /// <summary>The summary comes first.</summary>
    public string[] FileNames { get; }

    /// <summary>Null if it is no summary of ours. Those of version 0.1 do not name their command.</summary>
    public static ResultKind? Of(JsonNode? summary) =>
        summary is not JsonObject keys || !keys.ContainsKey("format_version") ? null
        : keys["command"]?.ToString() is { } named
            ? Array.Find([Run, Compare, Pareto, Sweep, Share, Equilibrium, Reproduce], kind => kind.Command == named)
        : keys.ContainsKey("strategies") ? Compare
        : Run;

    public static ResultKind? OfFile(string summary) => Of(Read(summary));

    /// <summary>Null if the file is absent, or no summary of ours.</summary>
    public static JsonNode? Read(string summary)
    {
        try
        {
            return
                File.Exists(summary) && JsonNode.Parse(File.ReadAllBytes(summary)) is var json && Of(json) is not null
                ? json
                : null;
        }
        catch (Exception error)
            when (error is JsonException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Puts the keys that every <c>summary.json</c> starts with before a summary's own.</summary>
    public JsonObject Head(JsonObject summary, string? currency = null)
    {
        if (currency is not null)
        {
            summary.Insert(0, "currency", currency);
        }

        summary.Insert(0, "format_version", Summary.FormatVersion);
        summary.Insert(1, "product_version", Summary.ProductVersion);
        summary.Insert(2, "command", Command);
        return summary;
    }
}
