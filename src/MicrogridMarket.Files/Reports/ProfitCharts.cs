using System.Text.Json.Nodes;

namespace MicrogridMarket.Files.Reports;

/// <summary>The pictures of profit that studies and comparisons share.</summary>
internal static class ProfitCharts
{
    /// <summary>A row for each estimate: its mean within its interval, and its lower tail.</summary>
    public static Chart Estimates(
        string title,
        IReadOnlyList<(string Name, JsonNode Estimate)> rows,
        IReadOnlyList<double[]>? samples = null
    )
    {
        double[] places = [.. rows.Select((_, k) => (double)k)];
        double[] Of(Func<JsonNode, JsonNode?> part) =>
            [.. rows.Select(row => (double?)part(row.Estimate) ?? row.Estimate.Number("mean"))];
        double[] Quantile(double share) =>
            [.. samples!.Select(sample => sample[(int)Math.Round(share * (sample.Length - 1))])];
        return new Chart(
            "profit",
            title,
            "Profit (currency a run)",
            "",
            [
                .. samples is null
                    ? []
                    : new[] { new Trace("5 % to 95 % of runs", Mark.Whisker, Quantile(0.05), places, Quantile(0.95)) },
                new Trace(
                    "95 % interval of the mean",
                    Mark.Bar,
                    Of(estimate => estimate["ci95"]?[0]),
                    places,
                    Of(estimate => estimate["ci95"]?[1])
                ),
                new Trace("mean of the worst 5 % (CVaR)", Mark.Dots, Of(estimate => estimate["cvar05"]), places),
                new Trace("mean", Mark.Star, Of(estimate => estimate["mean"]), places),
            ]
        )
        {
            Rows = [.. rows.Select(row => row.Name)],
        };
    }

    /// <summary>Paired gains with their intervals, a row each.</summary>
    public static Chart Gains(string kind, string title, List<(string Name, JsonNode Gain)> rows)
    {
        double[] places = [.. rows.Select((_, k) => (double)k)];
        double[] Of(int? end) =>
            [.. rows.Select(row => (end is { } k ? (double?)row.Gain["ci95"]?[k] : null) ?? row.Gain.Number("mean"))];
        return new Chart(
            kind,
            title,
            "Gain (currency a run)",
            "",
            [
                new Trace(null, Mark.Reference, [0, 0], [-1, rows.Count]),
                new Trace("95 % interval", Mark.Bar, Of(0), places, Of(1)),
                new Trace("mean", Mark.Star, Of(null), places),
            ]
        )
        {
            Rows = rows.ConvertAll(row => row.Name),
        };
    }

    /// <summary>Cost against emission, with the compromise marked.</summary>
    public static Chart Front(
        string title,
        IReadOnlyList<JsonNode> points,
        int compromise,
        string name = "front",
        IReadOnlyList<JsonNode>? exact = null
    )
    {
        static Trace Of(string name, Mark mark, IEnumerable<JsonNode> points) =>
            Trace.Of(name, mark, points.Select(point => (point.Number("cost"), point.Number("emission"))));
        return new Chart(
            "front",
            title,
            "Cost (currency a day)",
            "Emission (kg a day)",
            [
                .. exact is null ? [] : new[] { Of("exact front", Mark.Line, exact) },
                Of(name, exact is null ? Mark.DottedLine : Mark.Dots, points),
                Of("compromise", Mark.Star, [points[compromise]]),
            ]
        );
    }
}
