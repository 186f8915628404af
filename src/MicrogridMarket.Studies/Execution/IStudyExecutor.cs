using MicrogridMarket.Files.Results;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;
using MicrogridMarket.Strategies;

namespace MicrogridMarket.Studies.Execution;

/// <summary>
/// Does a study's work, somewhere. It writes no file, and its results must not depend on how it divides that work.
/// Microgrids keep the order of the scenario that it is given.
/// </summary>
internal interface IStudyExecutor : IAsyncDisposable
{
    /// <summary>The kinds that its scenarios may name.</summary>
    Catalog Catalog { get; }

    /// <summary>The plans of each further day. A day's plans depend only on those of the days before.</summary>
    IAsyncEnumerable<StudyPlans> Plan(
        Scenario scenario,
        IReadOnlyList<StudyPlans> earlierDays,
        CancellationToken cancellation
    );

    /// <summary>Some runs, job after job in order.</summary>
    IAsyncEnumerable<RunDigest> Run(
        Scenario scenario,
        Plan[] plans,
        RunRange runs,
        DigestLayout layout,
        CancellationToken cancellation
    );

    /// <summary>Lets those who watch the work see how a study stands. It must not wait.</summary>
    void Publish(StudyProgress progress) { }

    /// <summary>Has each scenario's only microgrid revise its plan, in order.</summary>
    IAsyncEnumerable<Revision> Revise(
        IReadOnlyList<(Scenario Own, RevisionRequest Request)> work,
        CancellationToken cancellation
    );

    /// <summary>Plans each scenario's only microgrid alone, as <c>schedule</c> does, in order.</summary>
    IAsyncEnumerable<ScheduleOutcome> Schedule(
        IReadOnlyList<Scenario> scenarios,
        bool allDays,
        CancellationToken cancellation
    );
}

/// <summary>A cluster cannot be reached, or cannot do the work.</summary>
internal sealed class ClusterException(string message) : Exception(message);
