using System.Text.Json;
using System.Text.Json.Nodes;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Reports;

/// <summary>Makes <c>report.html</c> from a folder's summary and tables, and from nothing else.</summary>
internal static class Report
{
    public const string FileName = "report.html";

    /// <summary>Writes the report of a finished folder again, and returns its path.</summary>
    public static string Rewrite(string folder)
    {
        ResultReader OpenTable(string name) =>
            ResultReader.Of(folder, name)
            ?? throw new InputException($"{Path.Combine(folder, name)}: this file is missing");

        var path = Path.Combine(folder, FileName);
        using var page = new MemoryStream();
        try
        {
            Write(ReadSummary(folder), OpenTable, page);
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or InvalidOperationException
                        or NullReferenceException
                        or FormatException
                        or ArgumentException
                        or KeyNotFoundException
            )
        {
            throw new InputException(
                $"{folder}: its files do not fit together; they have been changed since mgmarket wrote them"
            );
        }

        File.WriteAllBytes(path, page.ToArray());
        return path;
    }

    /// <param name="summary">That of the folder.</param>
    /// <param name="tables">Opens one of its tables.</param>
    /// <param name="stream">Takes the page.</param>
    /// <param name="profitsOf">
    /// Gives a microgrid's profits as the table of runs has them, which saves reading it.
    /// </param>
    public static void Write(
        JsonNode summary,
        Func<string, ResultReader> tables,
        Stream stream,
        Func<int, ArraySegment<double>>? profitsOf = null
    )
    {
        var page = new Page { Currency = summary["currency"]?.ToString() };
        Action<Page, JsonNode> fill = ResultKind.Of(summary)?.Command switch
        {
            "compare" => ComparisonReport.Fill,
            "pareto" => FrontReport.Fill,
            "sweep" => SweepReport.Fill,
            "share" => ShareReport.Fill,
            "equilibrium" => EquilibriumReport.Fill,
            "reproduce" => PaperReport.Fill,
            _ => (_, _) => new StudyReport(page, summary, tables, profitsOf).Fill(),
        };
        fill(page, summary);
        page.Write(stream);
    }

    public static List<JsonNode> Items(this JsonNode? list) => [.. list?.AsArray().OfType<JsonNode>() ?? []];

    public static double Number(this JsonNode node, string key) => (double?)node[key] ?? double.NaN;

    public static string Text(this JsonNode node, string key) => node[key]?.ToString() ?? "";

    private static JsonNode ReadSummary(string folder)
    {
        var path = Path.Combine(folder, ResultsFolder.Summary);
        if (!File.Exists(path))
        {
            var advice = File.Exists(Path.Combine(folder, ResultsFolder.Progress)) ? "; its study can be resumed" : "";
            throw new InputException($"{folder}: this is no folder of finished results{advice}");
        }

        var summary = JsonNode.Parse(File.ReadAllText(path))!;
        return (int)summary["format_version"]! <= Summary.FormatVersion
            ? summary
            : throw new InputException(
                $"{path}: these results are of a later format; use mgmarket {summary["product_version"]} or later"
            );
    }
}
