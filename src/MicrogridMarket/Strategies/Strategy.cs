using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Strategies;

/// <summary>
/// How a microgrid plans tomorrow: the scenario's <c>strategy</c> key. Declare its settings as properties with
/// <see cref="KeyAttribute"/>.
/// </summary>
public abstract record Strategy : ScenarioPart
{
    /// <summary>A word that sets it apart from others of its type in tables, if one is needed.</summary>
    internal virtual string? Variant => null;

    /// <summary>How it improves its plan in rehearsals of the market. It is null if it holds none.</summary>
    internal virtual IRehearsing? Rehearsing => null;

    /// <summary>
    /// Solves the problem under any number of beliefs, and returns the plan to bid. It is called once for each day
    /// and outlook, never in a run, and must depend on nothing but the problem and the strategy's settings.
    /// </summary>
    public abstract DayPlan Plan(PlanningProblem problem);
}
