using MicrogridMarket.Agents;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;

namespace MicrogridMarket.Studies.Execution;

/// <summary>An executor whose markets can be stepped one period at a time.</summary>
internal interface IEpisodeExecutor : IStudyExecutor
{
    /// <summary>Opens some markets of one study. Each works on a core of its own.</summary>
    Task<IEpisodeMarket[]> OpenEpisodes(Scenario scenario, Plan[] plans, int count, CancellationToken cancellation);
}
