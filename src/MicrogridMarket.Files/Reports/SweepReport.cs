using System.Text.Json;
using System.Text.Json.Nodes;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Statistics;
using static MicrogridMarket.Files.Reports.Page;

namespace MicrogridMarket.Files.Reports;

/// <summary>
/// The report of <c>sweep</c>. The first axis runs along the charts, and each line holds the others still.
/// </summary>
internal static class SweepReport
{
    private const int MaxLines = 8;
    private const int MaxProblems = 5;
    private const int MaxCategories = 30;
    private const int MaxPoints = 200;

    private static readonly (string Column, string Name, string Unit)[] Figures =
    [
        ("profit", "Profit", "currency"),
        ("gain", "Gain over the first case", "currency"),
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
        var whose = isSeveral ? "The microgrids' summed profit" : "Profit";
        var range =
            $"{whose} ranges from {Number(totals[0].Profit)}, at {Setting(totals[0].Row)}, to "
            + $"{Number(totals[^1].Profit)}, at {Setting(totals[^1].Row)}.";

        // Schedules have no chance in them, and version 0.2 kept no paired differences.
        var verdict = summary["verdict"] is { } best
            ? new Verdict((int)best["leader"]!, (int)best["rival"]!, Summary.EstimateIn(best["lead"]!))
            : null;
        string NameOf(int index) => Setting(rows.First(row => (int)row["case"]! == index));
        page.Lead($"{(verdict is null ? "" : VerdictText.Headline(verdict, NameOf) + " ")}{range}");
        foreach (var row in all.Where(row => row["problem"] is not null).Take(MaxProblems))
        {
            page.Text($"No plan at {Setting(row)}: {row.Text("problem")}");
        }
        page.Charts(
            figures.Select(figure =>
                Along(
                    axes,
                    figure.Column == "system_cost"
                        ? [.. rows.DistinctBy(row => (int)row["case"]!)]
                        : rows.FindAll(row => row[figure.Column] is not null),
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
        var values = rows.Select(row => row.Text(axes[0])).Distinct().Take(MaxCategories).ToList();
        var measure = $"{figure.Name} ({figure.Unit})";
        var caption = lines.Count > MaxLines ? $"The first {MaxLines} of {lines.Count} lines." : "";
        if (rows.Exists(row => row[axes[0]]!.GetValueKind() != JsonValueKind.Number))
        {
            Trace Dots(IGrouping<string, JsonNode> line)
            {
                var points = line.Select(row =>
                    (X: row.Number(figure.Column), Y: (double)values.IndexOf(row.Text(axes[0])))
                );
                return Trace.Of(line.Key, Mark.Dots, points.Where(point => point.Y >= 0));
            }

            return new Chart(figure.Column, figure.Name, measure, "", [.. lines.Take(MaxLines).Select(Dots)])
            {
                Rows = values,
                Caption = caption,
            };
        }

        var interval = figure.Column == "profit" ? "ci95" : $"{figure.Column}_ci95";
        var hasBands = rows.TrueForAll(row => row[$"{interval}_low"] is not null);
        IEnumerable<Trace> TracesOf(IGrouping<string, JsonNode> line)
        {
            var points = Chart.Thinned([.. line.OrderBy(row => row.Number(axes[0]))], MaxPoints).ToList();
            double[] Of(string column) => [.. points.Select(row => row.Number(column))];
            if (hasBands)
            {
                yield return new Trace(null, Mark.Band, Of(axes[0]), Of($"{interval}_low"), Of($"{interval}_high"));
            }

            yield return new Trace(line.Key, Mark.DottedLine, Of(axes[0]), Of(figure.Column));
        }

        var axisLabel = $"{Short(axes[0])} ({(IsScale(axes[0]) ? "multiple" : "in that key's unit")})";
        return new Chart(figure.Column, figure.Name, axisLabel, measure, [.. lines.Take(MaxLines).SelectMany(TracesOf)])
        {
            Caption = (hasBands ? "Shades are 95 % intervals of the means. " : "") + caption,
        };
    }
}
