namespace MicrogridMarket.Files.TimeSeries;

/// <summary>
/// A date, a clock time or both, as a cell writes them. Which of two numbers is the day may be left open. Its fields
/// are small, since a file may have millions.
/// </summary>
internal readonly record struct Stamp
{
    // Each of these is 0 for none, or else its seconds plus a constant that keeps it above 0.
    private const int Bias = 100_000;
    private readonly int clock;
    private readonly int offset;
    private readonly int length;
    private readonly short year;
    private readonly byte first;
    private readonly byte second;

    /// <summary>It is 0 if there is none.</summary>
    public int Year
    {
        get => year;
        init => year = (short)Math.Clamp(value, -1, short.MaxValue);
    }

    /// <summary>The month, unless <see cref="IsOrderOpen"/>. It is 0 if there is no date.</summary>
    public int First
    {
        get => first;
        init => first = (byte)Math.Clamp(value, 0, byte.MaxValue);
    }

    /// <summary>The day, unless <see cref="IsOrderOpen"/>.</summary>
    public int Second
    {
        get => second;
        init => second = (byte)Math.Clamp(value, 0, byte.MaxValue);
    }

    public bool IsOrderOpen { get; init; }

    /// <summary>Since midnight. It may be 24:00.</summary>
    public TimeSpan? Clock
    {
        get => Unpack(clock);
        init => clock = Pack(value);
    }

    public TimeSpan? Offset
    {
        get => Unpack(offset);
        init => offset = Pack(value);
    }

    /// <summary>The length of the interval, if the cell gives its end too.</summary>
    public TimeSpan? Length
    {
        get => Unpack(length);
        init => length = Pack(value);
    }

    public bool HasDate => First > 0;

    public static Stamp Of(DateTime time) =>
        new()
        {
            Year = time.Year,
            First = time.Month,
            Second = time.Day,
            Clock = time.TimeOfDay,
        };

    public int Month(bool dayFirst) => IsOrderOpen && dayFirst ? Second : First;

    /// <summary>Its date, at midnight. It is null if there is no such date.</summary>
    public DateTime? Date(bool dayFirst)
    {
        var month = Month(dayFirst);
        var day = IsOrderOpen && dayFirst ? First : Second;
        var exists =
            Year is >= 1800 and <= 9000
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(Year, month);
        return exists ? new DateTime(Year, month, day) : null;
    }

    private static int Pack(TimeSpan? span) => span is { } known ? (int)known.TotalSeconds + Bias : 0;

    private static TimeSpan? Unpack(int packed) => packed == 0 ? null : TimeSpan.FromSeconds(packed - Bias);
}

/// <summary>A row's time as written.</summary>
/// <param name="Row">Its place in the <see cref="SeriesColumn"/>.</param>
/// <param name="Stamp">Its date, and its clock time or else the minutes beyond its hour.</param>
/// <param name="Count">Its hour or period within the day, or <see cref="NoCount"/>.</param>
/// <param name="IsRepeat">Whether a flag marks it as the second pass through the hour that comes twice.</param>
internal readonly record struct Reading(int Row, Stamp Stamp, short Count = Reading.NoCount, bool IsRepeat = false)
{
    public const short NoCount = -1;

    public bool HasCount => Count != NoCount;
}
