using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace MicrogridMarket.Files.Reports;

/// <summary>Draws a chart with OxyPlot.</summary>
internal static class ChartSvg
{
    private const int Width = 480;
    private const int LongestLabel = 24;

    // Okabe and Ito's colours, which readers with any kind of colour blindness tell apart. Lines differ in their dashes
    // too.
    private static readonly OxyColor[] Colours =
    [
        .. ((uint[])[0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0xD55E00, 0xF0E442, 0x555555]).Select(rgb =>
            OxyColor.FromUInt32(0xFF000000 | rgb)
        ),
    ];
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];

    /// <param name="chart">What to draw.</param>
    /// <param name="id">Keeps its clip paths apart from those of the page's other charts.</param>
    public static string Of(Chart chart, string id)
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial, Helvetica, sans-serif",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            Padding = new(4, 10, 18, 6),
            PlotAreaBorderThickness = new(1, 0, 0, 1),
        };
        var named = chart.Traces.Count(trace => trace.Name is not null);
        if (named > 1)
        {
            model.Legends.Add(
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomLeft,
                    LegendOrientation = LegendOrientation.Horizontal,
                    LegendFontSize = 12,
                    LegendItemSpacing = 14,
                    LegendPadding = 2,
                }
            );
        }

        model.Axes.Add(AxisAlong(chart));
        model.Axes.Add(AxisUp(chart));
        var colour = 0;
        foreach (var trace in chart.Traces)
        {
            Add(model, trace, colour);
            colour += trace.Mark is Mark.Band or Mark.Shade or Mark.Reference ? 0 : 1;
        }

        var height =
            (chart.Rows is { } rows ? 90 + (Math.Max(3, rows.Count) * 28) : 270)
            + (named > 1 ? 18 * ((named + 2) / 3) : 0);
        var svg = SvgExporter.ExportToString(model, Width, height, isDocument: false, new TextRuler());
        return FormattableString.Invariant(
                $"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {Width} {height}" role="img">"""
            )
            + svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
                .Replace("<clipPath id=\"", $"<clipPath id=\"{id}", StringComparison.Ordinal)
                .Replace(" clip-path=\"url(#", $" clip-path=\"url(#{id}", StringComparison.Ordinal);
    }

    /// <summary>Shortens a user's text, and keeps OxyPlot from reading <c>_{</c> as a subscript.</summary>
    private static string? Label(string? text, int most = LongestLabel) =>
        text is null ? null
        : new StringInfo(UserText.Plain(text)) is var plain && plain.LengthInTextElements > most
            ? Label(plain.SubstringByTextElements(0, most - 3) + "...", int.MaxValue)
        : plain.String.Replace("{", "\u200B{", StringComparison.Ordinal);

    private static LinearAxis NewAxis(AxisPosition position, string title) =>
        new()
        {
            Position = position,
            Title = Label(title, 64),
            AxisTitleDistance = 8,
            IntervalLength = position == AxisPosition.Bottom ? 75 : 40,
            MinorTickSize = 0,
            MajorTickSize = 4,
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
            MinimumRange = 1e-3,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(232, 232, 232),
            LabelFormatter = value => (Math.Round(value, 9) + 0.0).ToString("#,0.######", CultureInfo.InvariantCulture),
        };

    private static LinearAxis AxisAlong(Chart chart)
    {
        var axis = NewAxis(AxisPosition.Bottom, chart.XLabel);
        if (chart.Times is { } times)
        {
            var perHour =
                times.Count > 1
                && DateTimeOffset.TryParse(times[0], CultureInfo.InvariantCulture, out var first)
                && DateTimeOffset.TryParse(times[1], CultureInfo.InvariantCulture, out var second)
                && second > first
                    ? 1 / (second - first).TotalHours
                    : 1;
            var hours = ((double[])[1, 2, 4, 12, 24]).FirstOrDefault(
                step => times.Count <= 7 * step * perHour,
                24 * Math.Ceiling(times.Count / (7 * 24 * perHour))
            );
            axis.Minimum = 0;
            axis.Maximum = times.Count;
            axis.MajorStep = Math.Max(1, Math.Round(hours * perHour));
            axis.LabelFormatter = value =>
                times.ElementAtOrDefault((int)Math.Round(value)) is not { Length: >= 16 } time ? ""
                : hours >= 24 || (hours == 12 && time[11..13] == "00") ? time[5..10]
                : time[11..16];
        }

        return axis;
    }

    private static LinearAxis AxisUp(Chart chart)
    {
        var axis = NewAxis(AxisPosition.Left, chart.YLabel);
        (axis.Minimum, axis.Maximum) = chart.YRange ?? (double.NaN, double.NaN);
        if (chart.Rows is { } rows)
        {
            axis.Minimum = -0.6;
            axis.Maximum = rows.Count - 0.4;
            axis.MajorStep = 1;
            axis.StartPosition = 1;
            axis.EndPosition = 0;
            axis.MajorGridlineStyle = LineStyle.None;
            axis.LabelFormatter = value => Label(rows.ElementAtOrDefault((int)Math.Round(value))) ?? "";
        }

        return axis;
    }

    private static void Add(PlotModel model, Trace trace, int index)
    {
        var colour = Colours[index % Colours.Length];
        var title = Label(trace.Name, 36);
        var points = trace.X.Zip(trace.Y, (x, y) => new DataPoint(x, y));
        switch (trace.Mark)
        {
            case Mark.Area or Mark.Band:
                var area = new AreaSeries
                {
                    Title = title,
                    Color = OxyColors.Transparent,
                    StrokeThickness = 0,
                    Fill = OxyColor.FromAColor(
                        trace.Mark == Mark.Band ? (byte)60 : (byte)(index < Colours.Length ? 220 : 120),
                        colour
                    ),
                };
                area.Points.AddRange(points);
                area.Points2.AddRange(trace.X.Zip(trace.Y2!, (x, y) => new DataPoint(x, y)));
                model.Series.Add(area);
                break;
            case Mark.Bar or Mark.Whisker:
                var bars = new RectangleBarSeries
                {
                    Title = title,
                    FillColor = colour,
                    StrokeThickness = 0,
                };
                var half = trace.Mark == Mark.Bar ? 0.3 : 0.05;
                Array.ForEach(
                    [
                        .. trace.X.Select(
                            (x, k) => new RectangleBarItem(x, trace.Y[k] - half, trace.Y2![k], trace.Y[k] + half)
                        ),
                    ],
                    bars.Items.Add
                );
                model.Series.Add(bars);
                break;
            case Mark.Shade:
                var shade = OxyColor.FromArgb(70, 130, 130, 130);
                model.Series.Add(
                    new RectangleBarSeries
                    {
                        Title = title,
                        FillColor = shade,
                        StrokeThickness = 0,
                    }
                );
                Array.ForEach(
                    [
                        .. points.Select(span => new RectangleAnnotation
                        {
                            MinimumX = span.X,
                            MaximumX = span.Y,
                            Fill = shade,
                            Layer = AnnotationLayer.BelowSeries,
                        }),
                    ],
                    model.Annotations.Add
                );
                break;
            default:
                var line = new LineSeries
                {
                    Title = title,
                    Color = trace.Mark == Mark.Reference ? OxyColors.Black : colour,
                    StrokeThickness = trace.Mark == Mark.Reference ? 1 : 2,
                    LineStyle =
                        trace.Mark is Mark.Dots or Mark.Star ? LineStyle.None
                        : trace.Mark == Mark.Reference ? LineStyle.Solid
                        : Dashes[index % Dashes.Length],
                    MarkerType =
                        trace.Mark is Mark.Line or Mark.Reference ? MarkerType.None
                        : trace.Mark == Mark.Star ? MarkerType.Diamond
                        : Markers[index % Markers.Length],
                    MarkerSize =
                        trace.Mark == Mark.Star ? 4.5
                        : trace.X.Length > 30 ? 2
                        : 3.5,
                    MarkerFill = trace.Mark == Mark.Star ? OxyColors.Black : colour,
                    MinimumSegmentLength = 0,
                };
                line.Points.AddRange(points);
                model.Series.Add(line);
                break;
        }
    }
}
