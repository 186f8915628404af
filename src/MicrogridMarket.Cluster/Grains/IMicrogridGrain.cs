using MicrogridMarket.Agents;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>
/// One microgrid in one <see cref="Lane"/>, which either plans or trades. The calls with a step are those of
/// <see cref="IPlanner"/>, as a <see cref="PolledPlanner"/> makes them.
/// </summary>
[Alias("IMicrogridGrain")]
internal interface IMicrogridGrain : ILeasedGrain, ITrader, IAgentSeat
{
    /// <param name="own">A scenario in which it is the only microgrid.</param>
    /// <param name="earlier">The plan of the days before those that it is to plan.</param>
    /// <param name="fleetSize">The number of microgrids in the study.</param>
    Task OpenToPlan(ScenarioMessage own, Plan? earlier, int fleetSize);

    /// <summary>Has it take its scenario and its plan from its silo's stock.</summary>
    /// <param name="index">Its place among the microgrids.</param>
    /// <param name="siloAddress">Its operator's. Bids go in packs, whose width may differ on another machine.</param>
    Task OpenToTrade(int index, string siloAddress);

    Task<Finished<bool>?> NeedsStudyOutlook(int stepNumber);

    Task<Finished<StudySurvey>?> Survey(int stepNumber);

    Task<Finished<bool>?> TakeStudyOutlook(int stepNumber, StudyOutlook outlook);

    Task<Finished<Proposal>?> Propose(int stepNumber, int day, Prices prices);

    Task<Finished<Proposal>?> Commit(int stepNumber, int day, MarketOutlook outlook, Combination? combination);

    Task<Finished<Proposal>?> Plan(int stepNumber, int day, MarketOutlook outlook, Combination? combination);

    /// <summary>The plan for the last day that it planned.</summary>
    Task<Plan> GetLatestPlan();
}
