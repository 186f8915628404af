namespace MicrogridMarket.Microgrids;

/// <summary>The markets that a microgrid takes part in.</summary>
public enum Participation
{
    /// <summary>It bids in the day-ahead market, and again in real time.</summary>
    Both,

    /// <summary>It leaves its day-ahead award only when its own assets cannot keep to it.</summary>
    DayAhead,

    /// <summary>It has no day-ahead award, so all that it trades is a deviation.</summary>
    RealTime,
}
