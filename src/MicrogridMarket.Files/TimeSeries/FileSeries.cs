using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Which instant of its interval a row's time names.</summary>
internal enum Stamps
{
    Start,
    End,
    Middle,
}

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum Fill
{
    Previous,
    Linear,
    Zero,
}

/// <summary>A series that a scenario takes from a file.</summary>
internal sealed record FileSeries : FileSource
{
    [Key(
        "The header of the column, or the label of the row, that holds the values. "
            + "A number from 1 counts the columns.",
        Default = "none, for a table with a column for each period"
    )]
    public string? Column { get; init; }
}

/// <summary>A file, and how to read its rows.</summary>
internal abstract record FileSource : ScenarioPart
{
    [Key("The file, relative to the scenario. With `*` or `?`, all files that match are one series.")]
    public required string File { get; init; }

    [Key("Keeps only the rows with these values, such as `{Zone: North}`.", Default = "all rows")]
    public IReadOnlyDictionary<string, string>? Where { get; init; }

    [Key("Multiplies each value: 0.001 turns kW into MW.")]
    public double Scale { get; init; } = 1;

    [Key(
        "The zone of times that have no offset: an IANA name, or a fixed offset such as `UTC-06`.",
        Default = "the file's own, or else `time.zone`"
    )]
    public string? Zone { get; init; }

    [Key(
        "Whether a row's time is the start, the end or the middle of its interval.",
        Default = "`end` if the file says so, else `start`"
    )]
    public Stamps? Stamps { get; init; }

    [Key("The headers of the columns that give the time.", Default = "found by their content")]
    public IReadOnlyList<string>? Time { get; init; }

    [Key("How to read a date such as 01/02/2025.", Default = "told by the column or the scenario")]
    public DateOrder? DateOrder { get; init; }

    [Key("The decimal mark.", Default = "told by the file's numbers")]
    public DecimalMark? Decimal { get; init; }

    [Key("Numbers that stand for a missing value, such as -999. They are read as gaps.", Default = "none")]
    public IReadOnlyList<double>? Missing { get; init; }

    [Key("Whether a first row of whole numbers is a header.", Default = "told by the file")]
    public bool? Header { get; init; }

    [Key("What stands in a gap between two values.", Default = "a gap is an error")]
    public Fill? Fill { get; init; }

    [Key("Whether each value is the energy of its interval, to be divided by its hours.")]
    public bool Energy { get; init; }

    [Key("Whether to ignore the dates' years, and lay them over the scenario's.")]
    public bool TypicalYear { get; init; }

    [Key("The start of the first row, with its offset. The file's own times are then ignored.")]
    public DateTimeOffset? Start { get; init; }

    [Key(
        "The length of each row's interval, with `start` or where the periods of a day are numbered.",
        Unit = "minutes",
        Min = 1,
        Max = 1440,
        Default = "the scenario's with `start`, or else told by the numbers"
    )]
    public int? StepMinutes { get; init; }

    [Key("The worksheet.", Default = "all that have the column")]
    public string? Sheet { get; init; }

    [Key(
        "The text's encoding, such as `windows-1250` or `shift_jis`.",
        Default = "UTF-8 or UTF-16, or else Windows-1252"
    )]
    public string? Encoding { get; init; }

    /// <summary>Further files of the same series, where a shell has expanded the pattern.</summary>
    public IReadOnlyList<string> MoreFiles { get; init; } = [];

    public DateTimeZone? GivenZone => Zone is null ? null : TimeZones.Find(Zone);

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Zone is not null && GivenZone is null)
        {
            yield return new("zone", "must be an IANA time zone, such as Europe/Berlin or UTC");
        }

        if (Encoding is not null && TextFile.Find(Encoding) is null)
        {
            yield return new("encoding", "must name an encoding, such as utf-8 or windows-1250");
        }

        if (Start?.Year is < 1900 or > 5000)
        {
            yield return new("start", "must lie in the years 1900 to 5000");
        }
    }
}
