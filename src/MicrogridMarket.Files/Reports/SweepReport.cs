using System.Text.Json;
using System.Text.Json.Nodes;
using static MicrogridMarket.Files.Reports.Page;

namespace MicrogridMarket.Files.Reports;

/// <summary>
/// The report of <c>sweep</c>. The first axis runs along the charts, and each line holds the others still.
/// </summary>
internal static class SweepReport
{
    private const int MostLines = 8;

    private static readonly (string Column, string Name, string Unit)[] Figures =
    [
        ("profit", "Profit", "currency"),
        ("cost", "Cost", "currency"),
        ("cvar05", "Worst 5 % of profit", "currency"),
        ("system_cost", "System cost", "currency"),
        ("emission", "Emission", "kg"),
        ("price_horizon", "IGDT price horizon", "share"),
        ("load_horizon", "IGDT load horizon", "share"),
        ("renewables_horizon", "IGDT renewables horizon", "share"),
    ];

    public static void Fill(Page page, JsonNode summary)
    {
        var axes = summary["axes"].Items().ConvertAll(axis => axis.Text("column"));
        var all = summary["rows"].Items();
        var rows = all.FindAll(row => row["profit"] is not null);
        var figures = Figures.Where(figure => rows.Exists(row => row[figure.Column] is not null)).ToList();
        var totals = rows.GroupBy(row => (int)row["case"]!)
            .Select(each => (Row: each.First(), Profit: each.Sum(row => row.Number("profit"))))
            .OrderBy(each => each.Profit)
            .ToList();
        string Setting(JsonNode row) =>
            string.Join(", ", axes.Select(axis => $"{Short(axis)} {(IsScale(axis) ? "×" : "=")} {row.Text(axis)}"));
        var isSeveral = rows.Count > totals.Count;
        page.Title = $"A sweep of {string.Join(" and ", axes.Select(Short))}";
        page.Lead(
            $"{(isSeveral ? "The microgrids' summed profit" : "Profit")} is highest, {Number(totals[^1].Profit)}, at {Setting(totals[^1].Row)}; and lowest, {Number(totals[0].Profit)}, at {Setting(totals[0].Row)}."
        );
        all.Where(row => row["problem"] is not null)
            .Take(5)
            .ToList()
            .ForEach(row => page.Text($"No plan at {Setting(row)}: {row.Text("problem")}"));
        page.Charts(
            figures.Select(figure =>
                Along(
                    axes,
                    figure.Column == "system_cost" ? [.. rows.DistinctBy(row => (int)row["case"]!)] : rows,
                    figure,
                    isSeveral && figure.Column != "system_cost"
                )
            )
        );
        page.Table(
            axes.Count + 1,
            [.. axes.Select(Short), "Microgrid", .. figures.Select(figure => figure.Name)],
            rows.Select(row =>
                (string[])
                    [
                        .. axes.Select(axis => Value(row, axis)),
                        row.Text("microgrid"),
                        .. figures.Select(figure => Number(row[figure.Column])),
                    ]
            )
        );
    }

    private static bool IsScale(string axis) => axis.StartsWith("scale.", StringComparison.Ordinal);

    private static string Value(JsonNode row, string axis) => (IsScale(axis) ? "× " : "") + row.Text(axis);

    private static string Short(string axis) =>
        string.Join('.', axis.Split('.').Skip(1).Where(part => part is not ("microgrids" or "assets")).TakeLast(2));

    private static Chart Along(
        List<string> axes,
        List<JsonNode> rows,
        (string Column, string Name, string Unit) figure,
        bool byMicrogrid
    )
    {
        var lines = rows.GroupBy(row =>
                string.Join(
                    ", ",
                    axes.Skip(1)
                        .Select(axis => $"{axis.Split('.')[^1]} {Value(row, axis)}")
                        .Prepend(byMicrogrid ? row.Text("microgrid") : null)
                        .OfType<string>()
                )
            )
            .ToList();
        var values = rows.Select(row => row.Text(axes[0])).Distinct().Take(30).ToList();
        var measure = $"{figure.Name} ({figure.Unit})";
        var caption = lines.Count > MostLines ? $"The first {MostLines} of {lines.Count} lines." : "";
        if (rows.Exists(row => row[axes[0]]!.GetValueKind() != JsonValueKind.Number))
        {
            return new Chart(
                figure.Column,
                figure.Name,
                measure,
                "",
                [
                    .. lines
                        .Take(MostLines)
                        .Select(line =>
                            Trace.Of(
                                line.Key,
                                Mark.Dots,
                                line.Where(row => values.Contains(row.Text(axes[0])))
                                    .Select(row =>
                                        (row.Number(figure.Column), (double)values.IndexOf(row.Text(axes[0])))
                                    )
                            )
                        ),
                ]
            )
            {
                Rows = values,
                Caption = caption,
            };
        }

        var hasBands = figure.Column == "profit" && rows.TrueForAll(row => row["ci95_low"] is not null);
        return new Chart(
            figure.Column,
            figure.Name,
            $"{Short(axes[0])} ({(IsScale(axes[0]) ? "multiple" : "in that key's unit")})",
            measure,
            [
                .. lines
                    .Take(MostLines)
                    .SelectMany(line =>
                    {
                        var points = Chart.Thinned([.. line.OrderBy(row => row.Number(axes[0]))], 200).ToList();
                        double[] Of(string column) => [.. points.Select(row => row.Number(column))];
                        return (Trace[])
                            [
                                .. hasBands
                                    ? [new Trace(null, Mark.Band, Of(axes[0]), Of("ci95_low"), Of("ci95_high"))]
                                    : Array.Empty<Trace>(),
                                new Trace(line.Key, Mark.DottedLine, Of(axes[0]), Of(figure.Column)),
                            ];
                    }),
            ]
        )
        {
            Caption = (hasBands ? "Shades are 95 % intervals of the means. " : "") + caption,
        };
    }
}
