using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Participants;

/// <summary>One case of a sweep of schedules: its plan, or why it has none.</summary>
internal sealed record ScheduleOutcome(Plan? Plan, string? Problem)
{
    /// <summary>Plans the first day, or all days, of a scenario's only microgrid.</summary>
    public static ScheduleOutcome Of(Scenario scenario, bool allDays)
    {
        var microgrid = scenario.Microgrids[0];
        var days = allDays ? scenario.Timeline.Days.Count : 1;
        try
        {
            return new(Schedule.Make(scenario, microgrid, days, microgrid.Strategy.Plan), Problem: null);
        }
        catch (InputException error)
        {
            return new(null, error.Message);
        }
    }
}
