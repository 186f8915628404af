using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Participants;

/// <summary>One case of a sweep of schedules: its plan, or why it has none.</summary>
internal sealed record ScheduleOutcome(Plan? Plan, string? Problem)
{
    /// <summary>Plans the first days of a scenario's only microgrid.</summary>
    public static ScheduleOutcome Of(Scenario scenario, int days)
    {
        try
        {
            return new(Schedule.Make(scenario, scenario.Microgrids[0], days, scenario.Microgrids[0].Strategy.Plan), null);
        }
        catch (InputException error)
        {
            return new(null, error.Message);
        }
    }
}
