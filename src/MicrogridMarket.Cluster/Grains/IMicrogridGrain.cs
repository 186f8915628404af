using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>One microgrid in one <see cref="Lane"/>. The operator sees it as a planner and as a trader.</summary>
[Alias("IMicrogridGrain")]
internal interface IMicrogridGrain : ILeasedGrain, IPlanner, ITrader
{
    /// <summary>Gives it a scenario in which it is the only microgrid.</summary>
    /// <param name="own">That scenario.</param>
    /// <param name="plan">The plan to trade on, or else that of the days before those that it is to plan.</param>
    /// <param name="trades">False if it is to plan.</param>
    /// <param name="fleetSize">The number of microgrids in the study.</param>
    Task Open(ScenarioMessage own, Plan? plan, bool trades, int fleetSize);

    /// <summary>The plan for the last day that it planned.</summary>
    Task<Plan> GetLatestPlan();
}
