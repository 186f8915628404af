using MicrogridMarket.Statistics;

namespace MicrogridMarket.Simulation;

/// <summary>
/// One period's outcomes, summed over runs. The sums are whole numbers of small steps, so they are exact, and do not
/// depend on how the runs were divided into batches.
/// </summary>
internal struct PeriodSums
{
    public ExactMoments DayAheadPrice;
    public ExactMoments RealTimePrice;
    public ExactMoments DayAheadReservePrice;
    public ExactMoments RealTimeReservePrice;

    /// <summary>In MWh, with one value for each run that loses load.</summary>
    public ExactMoments UnservedEnergy;

    /// <summary>In MWh, with one value for each run.</summary>
    public ExactMoments ReserveShortfall;
    public long CongestedRuns;
    public long RunsWithLostLoad;

    public readonly long Runs => ReserveShortfall.Count;

    public void Add(in PeriodSums other)
    {
        DayAheadPrice.Add(other.DayAheadPrice);
        RealTimePrice.Add(other.RealTimePrice);
        DayAheadReservePrice.Add(other.DayAheadReservePrice);
        RealTimeReservePrice.Add(other.RealTimeReservePrice);
        UnservedEnergy.Add(other.UnservedEnergy);
        ReserveShortfall.Add(other.ReserveShortfall);
        CongestedRuns += other.CongestedRuns;
        RunsWithLostLoad += other.RunsWithLostLoad;
    }
}
