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
    // These sizes are in the units of the SVG, which are pixels at its natural size.
    private const int Width = 480;
    private const int PlotHeight = 270;
    private const int AxisHeight = 90;
    private const int RowHeight = 28;
    private const int LegendLineHeight = 18;
    private const int MinRows = 3;
    private const int NamesInALegendLine = 3;

    // Longer texts are cut to this many characters.
    private const int MaxLabelLength = 24;
    private const int MaxLegendLength = 36;
    private const int MaxTitleLength = 64;

    // A time axis has at most this many ticks, and a line with more points than this gets small markers.
    private const int MaxTimeTicks = 7;
    private const int ManyPoints = 30;

    // A drawing leaves this share of its size free on each side, for its texts.
    private const double DrawingPadding = 0.1;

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
            PlotAreaBorderThickness = chart.IsDrawing ? new(0) : new(1, 0, 0, 1),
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

        model.Axes.Add(HorizontalAxis(chart));
        model.Axes.Add(VerticalAxis(chart));
        foreach (var axis in model.Axes.Where(_ => chart.IsDrawing))
        {
            axis.IsAxisVisible = false;
            axis.MaximumPadding = DrawingPadding;
            axis.MinimumPadding = DrawingPadding;
        }

        var colour = 0;
        foreach (var trace in chart.Traces)
        {
            Add(model, trace, colour);
            colour += trace.Mark is Mark.Band or Mark.Shade or Mark.Reference ? 0 : 1;
        }

        var legendLines = named > 1 ? (named + NamesInALegendLine - 1) / NamesInALegendLine : 0;
        var plotHeight = chart.Rows is { } rows ? AxisHeight + (Math.Max(MinRows, rows.Count) * RowHeight) : PlotHeight;
        var height = plotHeight + (LegendLineHeight * legendLines);
        var svg = SvgExporter.ExportToString(model, Width, height, isDocument: false, new TextRuler());
        return FormattableString.Invariant(
                $"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {Width} {height}" role="img">"""
            )
            + svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
                .Replace("<clipPath id=\"", $"<clipPath id=\"{id}", StringComparison.Ordinal)
                .Replace(" clip-path=\"url(#", $" clip-path=\"url(#{id}", StringComparison.Ordinal);
    }

    /// <summary>Shortens a user's text, and keeps OxyPlot from reading <c>_{</c> as a subscript.</summary>
    private static string? Label(string? text, int maxLength = MaxLabelLength)
    {
        const string Ellipsis = "...";
        if (text is null)
        {
            return null;
        }

        var plain = new StringInfo(UserText.Plain(text));
        var isTooLong = plain.LengthInTextElements > maxLength;
        var shown = isTooLong ? plain.SubstringByTextElements(0, maxLength - Ellipsis.Length) + Ellipsis : plain.String;
        return shown.Replace("{", "\u200B{", StringComparison.Ordinal);
    }

    private static LinearAxis NewAxis(AxisPosition position, string title) =>
        new()
        {
            Position = position,
            Title = Label(title, MaxTitleLength),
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

    private static LinearAxis HorizontalAxis(Chart chart)
    {
        var axis = NewAxis(AxisPosition.Bottom, chart.XLabel);
        if (chart.Columns is { } columns)
        {
            axis.MajorStep = Math.Ceiling((double)columns.Count / MaxTimeTicks);
            axis.LabelFormatter = value => Label(columns.ElementAtOrDefault((int)Math.Round(value))) ?? "";
        }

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
                step => times.Count <= MaxTimeTicks * step * perHour,
                24 * Math.Ceiling(times.Count / (MaxTimeTicks * 24 * perHour))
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

    private static LinearAxis VerticalAxis(Chart chart)
    {
        var axis = NewAxis(AxisPosition.Left, chart.YLabel);
        axis.Minimum = chart.YRange?.Low ?? double.NaN;
        axis.Maximum = chart.YRange?.High ?? double.NaN;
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
        var colour = trace.Colour is { } rgb ? OxyColor.FromUInt32(0xFF000000 | rgb) : Colours[index % Colours.Length];
        index = trace.Colour is null ? index : 0;
        var title = Label(trace.Name, MaxLegendLength);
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
                for (var k = 0; k < trace.X.Length; k++)
                {
                    bars.Items.Add(
                        new RectangleBarItem(trace.X[k], trace.Y[k] - half, trace.Y2![k], trace.Y[k] + half)
                    );
                }
                model.Series.Add(bars);
                break;
            case Mark.Text:
                foreach (var (point, text) in points.Zip(trace.Texts))
                {
                    model.Annotations.Add(
                        new TextAnnotation
                        {
                            Text = Label(text),
                            TextPosition = point,
                            Offset = new ScreenVector(0, -4),
                            FontSize = 10,
                            StrokeThickness = 0,
                            Padding = new(0),
                            ClipByXAxis = false,
                            ClipByYAxis = false,
                        }
                    );
                }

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
                foreach (var span in points)
                {
                    model.Annotations.Add(
                        new RectangleAnnotation
                        {
                            MinimumX = span.X,
                            MaximumX = span.Y,
                            Fill = shade,
                            Layer = AnnotationLayer.BelowSeries,
                        }
                    );
                }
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
                        trace.Mark == Mark.Star || trace.Colour is not null ? 4.5
                        : trace.X.Length > ManyPoints ? 2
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
