using System.Text.RegularExpressions;
using MicrogridMarket.Files.Tables;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>What a header, or a label in a title, says about a time.</summary>
internal static partial class TimeNames
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static bool IsTime(string header) => Time().IsMatch(header);

    public static bool SaysEnd(string header) => End().IsMatch(header);

    public static bool SaysStart(string header) => Start().IsMatch(header);

    public static bool SaysUtc(string header) => Utc().IsMatch(header);

    /// <summary>
    /// Whether it labels the time at which a file or a forecast was made, and not the time that it is about.
    /// </summary>
    public static bool SaysIssued(string label) => Issued().IsMatch(label);

    public static bool IsYear(string header) => Year().IsMatch(Bare(header));

    public static bool IsMonth(string header) => Month().IsMatch(Bare(header));

    public static bool IsDay(string header) => Day().IsMatch(Bare(header));

    public static bool IsDayOfYear(string header) => DayOfYear().IsMatch(Bare(header));

    public static bool IsHour(string header) => Hour().IsMatch(Bare(header));

    public static bool IsPeriod(string header) => Period().IsMatch(Bare(header));

    public static bool IsMinute(string header) => Minute().IsMatch(Bare(header));

    public static bool IsRepeatFlag(string header) => RepeatFlag().IsMatch(header);

    /// <summary>Whether whole numbers under this header would be a part of a time.</summary>
    public static bool IsPartOfTime(string header) =>
        IsYear(header) || IsMonth(header) || IsDay(header) || IsHour(header) || IsPeriod(header) || IsMinute(header);

    /// <summary>The order that a pattern such as MM/DD/YYYY in a header gives, if there is one.</summary>
    public static DateOrder? OrderIn(string header) =>
        DatePattern().Match(header) is { Success: true } found
            ? (found.Groups["day"].Success ? DateOrder.DayFirst : DateOrder.MonthFirst)
            : null;

    /// <summary>The offset that a text such as "UTC+1" or "GMT-05:00" gives, if there is one.</summary>
    public static Offset? OffsetIn(string text)
    {
        if (FixedOffset().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var minutes =
            (60 * CellText.Whole(parts["hours"].Value)!.Value) + (CellText.Whole(parts["minutes"].Value) ?? 0);
        return Offset.FromSeconds(60 * (parts["sign"].Value == "+" ? minutes : -minutes));
    }

    /// <summary>Words by which a text names a zone that keeps no summer time, or null.</summary>
    public static string? FixedZoneIn(string text) =>
        FixedZone().Match(text) is { Success: true } found ? found.Value : null;

    private static string Bare(string header) => header.TrimStart('#', ' ');

    [GeneratedRegex("time|date|datum|zeit|stamp|day|fecha|hour|start|日|^ts?$|^data$", AnyCase)]
    private static partial Regex Time();

    [GeneratedRegex(@"(?<!week|leg|tr|ab)end(ing|e|time|date)?(\b|_)|\b(he|to|bis|until|fin|hasta)\b", AnyCase)]
    private static partial Regex End();

    [GeneratedRegex(@"start|begin|anfang|\b(from|von|hb|desde|début)\b", AnyCase)]
    private static partial Regex Start();

    [GeneratedRegex(@"(utc|gmt)(?!\s*[-+]\s*(0*[1-9]|0+:[1-9]))", AnyCase)]
    private static partial Regex Utc();

    [GeneratedRegex(
        @"issu|publi|creat|generated|print|export|download|updat|modif|produced|retriev|\bmade\b|\brun\b|as.?of"
            + @"|erstellt|\bstand\b|emisi|emiss|émis|作成",
        AnyCase
    )]
    private static partial Regex Issued();

    [GeneratedRegex("^(year|yr|yy|yyyy|jahr|año|ano|anno|année|jaar|år|rok|年)$", AnyCase)]
    private static partial Regex Year();

    [GeneratedRegex("^(month|mo|mon|mm|monat|mes|mês|mese|mois|maand|月)$", AnyCase)]
    private static partial Regex Month();

    [GeneratedRegex("^(day|dy|dd|tag|d[ií]a|giorno|jour|dag|日)$", AnyCase)]
    private static partial Regex Day();

    [GeneratedRegex("^(doy|day.?of.?year|julian.?day|jday)$", AnyCase)]
    private static partial Regex DayOfYear();

    [GeneratedRegex(@"hour|stunde|heure|^hora|^(ora|uur|h|hb|時)$|(^|[\s_])(hr|he|hh)([\s_]*(beg|end).*)?$", AnyCase)]
    private static partial Regex Hour();

    [GeneratedRegex("period|interval|slot|^sp$", AnyCase)]
    private static partial Regex Period();

    [GeneratedRegex("^(minute|minutes|minuto|min|mi|mn|mm|分)$", AnyCase)]
    private static partial Regex Minute();

    [GeneratedRegex(@"dst[\s_]*flag|repeated[\s_]*hour", AnyCase)]
    private static partial Regex RepeatFlag();

    [GeneratedRegex(@"\b(?:(?<day>dd?[-/]?mm?)|mm?[-/]?dd?)[-/]?yy", AnyCase)]
    private static partial Regex DatePattern();

    [GeneratedRegex(
        @"(?:utc|gmt)\s*(?<sign>[-+−])\s*(?<hours>1[0-4]|0?[0-9])(?::?(?<minutes>[0-5][0-9]))?(?![0-9.,])",
        AnyCase
    )]
    private static partial Regex FixedOffset();

    [GeneratedRegex(@"\b(UTC|GMT|A?[ECMP]ST|LST|(?i:standard time))\b")]
    private static partial Regex FixedZone();
}
