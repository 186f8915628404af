using OxyPlot;

namespace MicrogridMarket.Files.Reports;

/// <summary>
/// Tells OxyPlot how large a label will be in Arial or its likes, erring on the wide side. The reader's browser sets
/// the text, so no font here could measure it, and the layout is then the same on every machine. It draws nothing.
/// </summary>
internal sealed class TextRuler : ClippingRenderContext
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(
            fontSize
                * (text ?? "").Sum(c =>
                    c switch
                    {
                        ' ' or ',' or '.' or ':' or 'i' or 'j' or 'l' or 'f' or 't' or 'r' or '(' or ')' or '-' => 0.34,
                        'm' or 'w' or 'M' or 'W' or '%' => 0.92,
                        >= 'A' and <= 'Z' => 0.73,
                        > '\u2E7F' => 1.05,
                        _ => 0.58,
                    }
                ),
            1.25 * fontSize
        );

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    ) => throw new NotSupportedException();

    protected override void SetClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    protected override void ResetClip() => throw new NotSupportedException();
}
