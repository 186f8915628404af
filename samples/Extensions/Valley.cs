using Extensions.Biogas;
using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace Extensions;

/// <summary>A scenario built in code. Each property is the scenario key of the same name.</summary>
public static class Valley
{
    /// <summary>
    /// Four hours, in which a farm has fuel for an hour and a half, and a town's demand is uncertain.
    /// </summary>
    public static Scenario Build() =>
        new()
        {
            Time = new TimeSettings { Start = new DateTimeOffset(2026, 1, 15, 16, 0, 0, TimeSpan.Zero), Periods = 4 },
            Grid = new Grid { DayAheadPrice = new double[] { 40, 200, 120, 60 } },
            Market = new MarketRules { Design = new RevenueCap { Cap = 150 } },
            MonteCarlo = new MonteCarloSettings { Runs = 200, Seed = 1 },
            Microgrids = [Farm(), Town()],
        };

    private static Participant Farm()
    {
        var engine = new BiogasEngine
        {
            Name = "engine",
            MaxPower = 2,
            DailyEnergy = 3,
            Cost = 30,
        };
        return new Participant { Name = "farm", Assets = [engine] };
    }

    private static Participant Town()
    {
        var demand = new UncertainSeries
        {
            Forecast = 1,
            Error = new NormalError { RelativeSd = 0.1 },
        };
        return new Participant
        {
            Name = "town",
            RetailPrice = 130,
            Assets = [new Load { Name = "homes", Power = demand }],
        };
    }
}
