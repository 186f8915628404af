using System.Globalization;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>A time of day, which may vary from vehicle to vehicle and from day to day.</summary>
public sealed record ClockTime : ScenarioPart
{
    [Key("The local time, such as `\"18:00\"`. A bare value sets this.", Shorthand = true)]
    public required string Time { get; init; }

    [Key("The standard deviation of a normal distribution around it.", Unit = "hours", Min = 0, Max = 12)]
    public double SdHours { get; init; }

    /// <summary>It is null if the text is no time of day.</summary>
    internal TimeSpan? SinceMidnight =>
        Time == "24:00" ? TimeSpan.FromDays(1)
        : TimeOnly.TryParseExact(
            Time,
            ["H:mm", "H:mm:ss"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        )
            ? time.ToTimeSpan()
        : null;

    public override IEnumerable<KeyProblem> Validate() =>
        SinceMidnight is null ? [new("time", "must be a time of day, such as \"18:00\"")] : [];
}

/// <summary>An amount of energy, which may vary from vehicle to vehicle and from day to day.</summary>
public sealed record UncertainEnergy : ScenarioPart
{
    [Key("Its mean. A bare value sets this.", Unit = "MWh", Min = 0, Shorthand = true)]
    public required double Mean { get; init; }

    [Key(
        "The standard deviation of a normal distribution, which is clipped to 0 and the capacity.",
        Unit = "MWh",
        Min = 0
    )]
    public double Sd { get; init; }
}
