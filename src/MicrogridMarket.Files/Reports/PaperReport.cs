using System.Text.Json.Nodes;
using static MicrogridMarket.Files.Reports.Page;

namespace MicrogridMarket.Files.Reports;

/// <summary>The report of <c>reproduce</c>.</summary>
internal static class PaperReport
{
    public static void Fill(Page page, JsonNode summary)
    {
        var figures = summary["figures"].Items();
        var relations = summary["relations"].Items();
        var checks = figures.Concat(relations).Select(check => (bool?)check["holds"]).OfType<bool>().ToList();
        static string Verdict(JsonNode check) =>
            (bool?)check["holds"] switch
            {
                true => "holds",
                false => "FAILS",
                _ => "-",
            };
        page.Title = $"{summary.Text("paper")}, reproduced";
        page.Lead($"{checks.Count(holds => holds)} of {checks.Count} checks hold for {summary.Text("citation")}.");
        page.Text(
            $"Values are checked against an independent recomputation, ",
            $"and the notes say where the printed ones differ. ",
            $"Stand-in inputs, marked * below: {summary.Text("stand_ins")}."
        );
        page.Charts(
            summary["curves"]
                .Items()
                .GroupBy(curve => curve.Text("chart"))
                .Select(chart => new Chart(
                    "paper",
                    chart.Key,
                    chart.First().Text("x_label"),
                    chart.First().Text("y_label"),
                    [
                        .. chart.Select(curve => new Trace(
                            curve.Text("series"),
                            curve["x"].Items().Count switch
                            {
                                1 => Mark.Star,
                                <= 4 => Mark.Dots,
                                <= 30 => Mark.DottedLine,
                                _ => Mark.Line,
                            },
                            [.. curve["x"].Items().Select(value => (double)value)],
                            [.. curve["y"].Items().Select(value => (double)value)]
                        )),
                    ]
                ))
        );
        page.Heading("Relations");
        page.Table(
            3,
            ["Relation", "Check", "Found"],
            relations.Select(relation => new[] { relation.Text("name"), Verdict(relation), relation.Text("note") })
        );
        page.Heading("Figures");
        var notes = figures.Select(figure => figure.Text("note")).Where(note => note.Length > 0).Distinct().ToList();
        foreach (var (index, note) in notes.Index())
        {
            page.Text($"{index + 1}. {note}");
        }
        page.Table(
            2,
            ["Figure", "Note", "Paper", "Ours", "Recomputed", "Check"],
            figures.Select(figure =>
                new[]
                {
                    $"{figure.Text("name").Replace('_', ' ')} [{figure["index"]}]"
                        + ((bool)figure["stand_in"]! ? " *" : ""),
                    notes.IndexOf(figure.Text("note")) is >= 0 and var place
                        ? FormattableString.Invariant($"{place + 1}")
                        : "",
                    Number(figure["paper"]),
                    Number(figure["ours"]),
                    Number(figure["recomputed"]),
                    Verdict(figure),
                }
            ),
            maxRows: figures.Count
        );
    }
}
