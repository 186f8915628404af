using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>
/// Plant with a commitment in each period, for schedules that no solver makes: 1 runs, -1 pumps and 0 is off.
/// </summary>
internal interface ICommittable
{
    /// <summary>False if the scenario fixes its commitment.</summary>
    bool HasChoice { get; }

    /// <summary>The commitment that an output implies.</summary>
    int CommitmentAt(int period, double output);

    /// <summary>A feasible commitment for the study's first day, from a metaheuristic's genes.</summary>
    /// <param name="day">The first day.</param>
    /// <param name="genes">A number from 0 to 1 for each period. It is empty if there is no choice.</param>
    int[] Commit(Horizon day, ReadOnlySpan<double> genes);
}
