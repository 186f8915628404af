namespace MicrogridMarket.Simulation;

/// <summary>How a study stands, for telemetry. It is no result.</summary>
/// <param name="Study">Its name.</param>
/// <param name="Done">The share of its present stage that is done, from 0 to 1.</param>
/// <param name="SecondsLeft">In that stage, at its pace so far.</param>
internal sealed record StudyProgress(string Study, double Done, double SecondsLeft)
{
    /// <summary>One of a few fixed words.</summary>
    public string Stage { get; init; } = "";

    /// <summary>It is null before the first run.</summary>
    public RunningMeans? Means { get; init; }
}

/// <summary>Means over the runs so far.</summary>
/// <param name="Runs">How many.</param>
/// <param name="RunsASecond">Since this process began them.</param>
/// <param name="DayAheadPrice">Per MWh.</param>
/// <param name="RealTimePrice">Per MWh.</param>
/// <param name="UnservedEnergy">MWh a run.</param>
/// <param name="Profits">For the first few microgrids.</param>
internal sealed record RunningMeans(
    int Runs,
    double RunsASecond,
    double DayAheadPrice,
    double RealTimePrice,
    double UnservedEnergy,
    RunningProfit[] Profits
);

/// <param name="Microgrid">Its name.</param>
/// <param name="Mean">A run's profit.</param>
/// <param name="HalfWidth">Half of the mean's 95 % interval.</param>
internal sealed record RunningProfit(string Microgrid, double Mean, double HalfWidth);
