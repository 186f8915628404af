namespace MicrogridMarket.Planning;

/// <summary>What one microgrid met and did in one period of one rehearsal. Energy is net MW sold.</summary>
internal readonly record struct RehearsedPeriod(
    double DayAheadPrice,
    double RealTimePrice,
    double DayAheadReservePrice,
    double RealTimeReservePrice,
    double DayAheadEnergy,
    double RealTimeEnergy
);

/// <summary>
/// One microgrid's record of some rehearsals. A rehearsal is a run of the whole market on the planners' own draws,
/// which share nothing with the study's runs.
/// </summary>
/// <param name="Profits">By rehearsal.</param>
/// <param name="DayProfits">By rehearsal, and then by day.</param>
/// <param name="Periods">By rehearsal, and then by period.</param>
internal sealed record Rehearsal(double[] Profits, double[] DayProfits, RehearsedPeriod[] Periods)
{
    /// <summary>The feeder's net import in MW in real time, by rehearsal and then by period.</summary>
    public double[] GridImports { get; init; } = [];

    public int Count => Profits.Length;

    public static Rehearsal Join(IReadOnlyList<Rehearsal> parts) =>
        new(
            [.. parts.SelectMany(part => part.Profits)],
            [.. parts.SelectMany(part => part.DayProfits)],
            [.. parts.SelectMany(part => part.Periods)]
        );

    /// <summary>A day's profit in each rehearsal.</summary>
    public double[] ProfitsOn(int day) => Column(DayProfits, day);

    /// <summary>A period of the study in each rehearsal.</summary>
    public RehearsedPeriod[] In(int period) => Column(Periods, period);

    private T[] Column<T>(T[] rows, int column) =>
        [.. Enumerable.Range(0, Count).Select(k => rows[(k * (rows.Length / Count)) + column])];
}
