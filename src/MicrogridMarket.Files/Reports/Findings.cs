using System.Text.Json.Nodes;

namespace MicrogridMarket.Files.Reports;

/// <summary>A command's answer in words and tables, which the terminal and the report both show.</summary>
/// <param name="Headline">The answer.</param>
/// <param name="Method">How it was found.</param>
/// <param name="Tables">Its figures.</param>
internal sealed record Findings(string Headline, string Method, ShownTable[] Tables)
{
    public void Fill(Page page, JsonNode summary, params Chart[] charts)
    {
        page.Lead($"{Headline}");
        page.Text($"{Method}");
        summary["warnings"].Items().ForEach(warning => page.Text($"Warning: {warning}"));
        page.Charts(charts);
        Array.ForEach(Tables, page.Table);
    }
}
