using MicrogridMarket.Scenarios;
using NodaTime;

namespace MicrogridMarket.Files.TimeSeries;

internal enum Stamps
{
    Start,
    End,
}

/// <summary>A series that a scenario takes from a file.</summary>
internal sealed record FileSeries : FileSource
{
    [Key("The header of the column that holds the values.")]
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

    [Key("Whether a row's time is the start or the end of its interval.")]
    public Stamps Stamps { get; init; }

    public override IEnumerable<KeyProblem> Validate()
    {
        if (Zone is not null && DateTimeZoneProviders.Tzdb.GetZoneOrNull(Zone) is null)
        {
            yield return new("zone", "must be an IANA time zone, such as Europe/Berlin or UTC");
        }
    }
}
