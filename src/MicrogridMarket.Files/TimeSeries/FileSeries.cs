using MicrogridMarket.Files.Tables;
using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

internal enum Stamps
{
    Start,
    End,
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
            + "With no header row, its number from 1."
    )]
    public required string Column { get; init; }
}

/// <summary>A file, and how to read its rows.</summary>
internal abstract record FileSource : ScenarioPart
{
    [Key("The file, relative to the scenario.")]
    public required string File { get; init; }

    [Key("Keeps only the rows with these values, such as `{Zone: North}`.", Default = "all rows")]
    public IReadOnlyDictionary<string, string>? Where { get; init; }

    [Key("Multiplies each value: 0.001 turns kW into MW.")]
    public double Scale { get; init; } = 1;

    [Key("The IANA time zone of times that have no offset.", Default = "`time.zone`")]
    public string? Zone { get; init; }

    [Key(
        "Whether a row's time is the start or the end of its interval.",
        Default = "`end` if its header or a 24:00 says so, else `start`"
    )]
    public Stamps? Stamps { get; init; }

    [Key("The headers of the columns that give the time.", Default = "found by their content")]
    public IReadOnlyList<string>? Time { get; init; }

    [Key("How to read a date such as 01/02/2025.", Default = "told by the column or the scenario")]
    public DateOrder? DateOrder { get; init; }

    [Key("The decimal mark.", Default = "told by the file's numbers")]
    public DecimalMark? Decimal { get; init; }

    [Key("What stands in a gap between two values.", Default = "a gap is an error")]
    public Fill? Fill { get; init; }

    [Key("Whether each value is the energy of its interval, to be divided by its hours.")]
    public bool Energy { get; init; }

    [Key("Whether to ignore the dates' years, and lay them over the scenario's.")]
    public bool TypicalYear { get; init; }

    [Key("The start of the first row, with its offset. The file's own times are then ignored.")]
    public DateTimeOffset? Start { get; init; }

    [Key(
        "With `start`, the length of each row's interval.",
        Unit = "minutes",
        Min = 1,
        Max = 1440,
        Default = "the scenario's"
    )]
    public int? StepMinutes { get; init; }

    [Key("The worksheet.", Default = "the one with the column")]
    public string? Sheet { get; init; }

    [Key(
        "The text's encoding, such as `windows-1250` or `shift_jis`.",
        Default = "UTF-8 or UTF-16, or else Windows-1252"
    )]
    public string? Encoding { get; init; }

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Zone is not null && DateTimeZoneProviders.Tzdb.GetZoneOrNull(Zone) is null)
        {
            yield return new("zone", "must be an IANA time zone, such as Europe/Berlin or UTC");
        }

        if (Encoding is not null && TextFile.Find(Encoding) is null)
        {
            yield return new("encoding", "must name an encoding, such as utf-8 or windows-1250");
        }

        if (StepMinutes is not null && Start is null)
        {
            yield return new("step_minutes", "needs a start");
        }

        if (Start?.Year is < 1900 or > 5000)
        {
            yield return new("start", "must lie in the years 1900 to 5000");
        }
    }
}
