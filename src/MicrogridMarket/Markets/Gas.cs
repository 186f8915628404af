using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Markets;

/// <summary>The gas supply, which has no limit.</summary>
public sealed record Gas : ScenarioPart
{
    /// <summary>
    /// A condensing unit can pass an efficiency of 1 on the lower heating value, but by no more than this.
    /// </summary>
    internal const double MaxEfficiency = 1.12;

    [Key("Its price, known in advance.", Unit = "per MWh of gas", Min = 0)]
    public required Series Price { get; init; }

    [Key("The emission of burning it. Natural gas gives about 200.", Unit = "kg per MWh of gas", Min = 0)]
    public double Emission { get; init; }
}

/// <summary>Zhou et al. (2022), eq. 25: an energy price is its own series plus a slope × the gas price.</summary>
public sealed record GasLink : ScenarioPart
{
    [Key("The slope of the day-ahead price. A bare number sets this.", Min = 0, Max = 1000, Shorthand = true)]
    public required double DayAhead { get; init; }

    [Key(
        "The slope of `real_time_price`, if that is given.",
        Min = 0,
        Max = 1000,
        Default = "that of the day-ahead price"
    )]
    public double? RealTime { get; init; }

    internal Grid AppliedTo(Grid grid, Series gas, Timeline timeline)
    {
        UncertainSeries Follow(UncertainSeries price, double slope)
        {
            Series Add(Series own) => Series.Of(timeline.Whole.Map(t => own[t] + (slope * gas[t])));
            return price with
            {
                Forecast = Add(price.Forecast),
                Actual = price.Actual is null ? null : Add(price.Actual),
            };
        }

        return grid with
        {
            FollowsGas = null,
            DayAheadPrice = Follow(grid.DayAheadPrice, DayAhead),
            RealTimePrice = grid.RealTimePrice is null ? null : Follow(grid.RealTimePrice, RealTime ?? DayAhead),
        };
    }
}
