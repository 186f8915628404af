using MicrogridMarket.Simulation;

namespace MicrogridMarket.Agents;

/// <summary>A learning agent's microgrid, wherever it runs. See <see cref="MicrogridAgent"/>.</summary>
internal interface IAgentSeat
{
    /// <summary>Gives the agent a hand in all of this microgrid's later bids.</summary>
    Task<AgentLayout> Seat(AgentSettings settings);

    Task<AgentView> BeginEpisodes(int runs);

    Task Act(double[] actions);

    Task<AgentView> Observe();
}

/// <summary>An operator with all of a study's microgrids, which moves on by one period when it is asked to.</summary>
internal interface IEpisodeMarket : IDisposable
{
    /// <param name="microgrid">Its place in the scenario.</param>
    IAgentSeat SeatOf(int microgrid);

    Task Begin(Batch batch);

    /// <summary>Settles the next period. After the last one, the checker passes the accounts too.</summary>
    Task Step();
}
