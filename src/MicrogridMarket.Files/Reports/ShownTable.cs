using System.Globalization;
using System.Text.Json.Nodes;

namespace MicrogridMarket.Files.Reports;

/// <summary>A table of text for a page or the terminal.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="TextColumns">How many of the first columns hold text.</param>
/// <param name="Headers">The columns' names.</param>
/// <param name="Rows">Its cells.</param>
internal sealed record ShownTable(string Title, int TextColumns, string[] Headers, List<string[]> Rows)
{
    private const double SmallFigure = 0.1;

    /// <summary>A mean and half its interval, both to two decimals unless both are small.</summary>
    public static string WithMargin(JsonNode? estimate) => WithMargin(estimate?["mean"], estimate?["ci95"]);

    /// <inheritdoc cref="WithMargin(JsonNode?)"/>
    public static string WithMargin(JsonNode? mean, JsonNode? interval) =>
        mean is null ? "-" : WithMargin((double)mean, (double?)interval?[1] - (double)mean ?? 0);

    /// <inheritdoc cref="WithMargin(JsonNode?)"/>
    public static string WithMargin(double mean, double margin)
    {
        var isSmall = Math.Max(Math.Abs(mean), margin) < SmallFigure;
        string Shown(double value) =>
            isSmall ? Page.Number(value) : (Math.Round(value, 2) + 0.0).ToString("N2", CultureInfo.InvariantCulture);
        return Shown(margin) == Shown(0) ? Shown(mean) : $"{Shown(mean)} ± {Shown(margin)}";
    }
}
