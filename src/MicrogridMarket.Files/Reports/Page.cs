using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Files.Reports;

/// <summary>One HTML file that needs nothing else. All text is escaped as it is added.</summary>
internal sealed class Page
{
    // A smaller number would show as zero at four decimals.
    private const double RoundsToZero = 5e-5;

    private readonly List<object> parts = [];

    public string Title { get; set; } = "";

    /// <summary>It stands for the word "currency" in the charts' units.</summary>
    public string? Currency { get; init; }

    /// <summary>A number with thousands marks: to two decimals, or to four if it is small.</summary>
    public static string Number(double? value) =>
        value is not { } number ? "-"
        : Math.Abs(number) < RoundsToZero ? "0.00"
        : number.ToString(Math.Abs(number) < 1 ? "N4" : "N2", CultureInfo.InvariantCulture);

    public static string Number(JsonNode? value) => Number((double?)value);

    public static string Percent(JsonNode? share) =>
        share is null ? "-" : FormattableString.Invariant($"{100 * (double)share:F1} %");

    public static string Interval(JsonNode? ends) => ends is null ? "-" : $"{Number(ends[0])} to {Number(ends[1])}";

    /// <summary>The answer, before anything else.</summary>
    public void Lead(params FormattableString[] text) => Element("p class=\"lead\"", InvariantText.Join(text));

    public void Heading(string text) => Element("h2", text);

    public void Text(params FormattableString[] text) => Element("p", InvariantText.Join(text));

    public void Tiles(params (string Label, string Value)[] tiles)
    {
        var items = tiles.Select(tile => $"<div><dt>{Escape(tile.Label)}</dt><dd>{Escape(tile.Value)}</dd></div>");
        parts.Add($"<dl>{string.Concat(items)}</dl>\n");
    }

    /// <param name="textColumns">How many of the first columns hold text.</param>
    /// <param name="headers">The columns' names.</param>
    /// <param name="rows">Only the first are shown.</param>
    /// <param name="maxRows">How many.</param>
    public void Table(int textColumns, string[] headers, IEnumerable<string[]> rows, int maxRows = 60)
    {
        string Cell(string text, int column, string tag) =>
            $"<{tag}{(column < textColumns ? " class=\"text\"" : "")}>{Escape(text)}</{tag}>";
        string Row(string[] cells, string tag) =>
            $"<tr>{string.Concat(cells.Select((cell, k) => Cell(cell, k, tag)))}</tr>\n";

        var all = rows.ToList();
        var head = Row(headers, "th");
        var body = string.Concat(all.Take(maxRows).Select(row => Row(row, "td")));
        parts.Add($"<div class=\"table\"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>\n");
        if (all.Count > maxRows)
        {
            Text($"These are the first {maxRows} of {all.Count:N0} rows. The files in this folder have them all.");
        }
    }

    public void Table(ShownTable table)
    {
        Heading(table.Title);
        Table(table.TextColumns, table.Headers, table.Rows);
    }

    public void Charts(params IEnumerable<Chart?> charts) =>
        parts.AddRange([
            "<div class=\"charts\">\n",
            .. charts.OfType<Chart>().Where(chart => chart.Traces.Any(trace => trace.X.Length > 0)).Select(InCurrency),
            "</div>\n",
        ]);

    public void Write(Stream stream)
    {
        using var template = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("page.html")!);
        var frame = template.ReadToEnd().Split("<!-- content -->");
        var body = InParallel.Map([.. parts.Index()], Environment.ProcessorCount, part =>
            part.Item is Chart chart ? Figure(chart, FormattableString.Invariant($"c{part.Index}")) : (string)part.Item
        );
        stream.Write(
            Encoding.UTF8.GetBytes(
                string.Concat([
                    frame[0].Replace("<!-- title -->", Escape(Title), StringComparison.Ordinal),
                    .. body,
                    frame[1],
                ])
            )
        );
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(UserText.Plain(text));

    private static string Figure(Chart chart, string id) =>
        $"<figure data-kind=\"{chart.Kind}\"><h3>{Escape(chart.Title)}</h3>{ChartSvg.Of(chart, id)}"
        + $"<figcaption>{Escape(chart.Caption)} "
        + "<button type=\"button\">Save as SVG</button></figcaption></figure>\n";

    private Chart InCurrency(Chart chart)
    {
        string Named(string label) => label.Replace("(currency", $"({Currency}", StringComparison.Ordinal);
        return Currency is null ? chart : chart with { XLabel = Named(chart.XLabel), YLabel = Named(chart.YLabel) };
    }

    private void Element(string tag, string text) => parts.Add($"<{tag}>{Escape(text)}</{tag.Split(' ')[0]}>\n");
}
