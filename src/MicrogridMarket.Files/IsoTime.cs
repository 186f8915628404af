using System.Globalization;

namespace MicrogridMarket.Files;

/// <summary>An ISO 8601 time as written: a clock time, with or without an offset.</summary>
internal readonly record struct IsoTime(DateTime Local, TimeSpan? Offset)
{
    private static readonly string[] Clock =
    [
        "yyyy-MM-dd'T'HH:mm",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF",
        "yyyy-MM-dd HH:mm",
        "yyyy-MM-dd HH:mm:ss.FFFFFFF",
        "yyyy-MM-dd",
    ];
    private static readonly string[] WithOffset =
    [
        .. Clock[..^1].SelectMany(format => (string[])[format + "zzz", format + "'Z'", format + "zz", format + " zzz"]),
    ];

    public static IsoTime? Parse(string text) =>
        DateTimeOffset.TryParseExact(
            text,
            WithOffset,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var instant
        )
            ? new IsoTime(instant.DateTime, instant.Offset)
        : DateTime.TryParseExact(text, Clock, CultureInfo.InvariantCulture, DateTimeStyles.None, out var local)
            ? new IsoTime(local, null)
        : null;
}
