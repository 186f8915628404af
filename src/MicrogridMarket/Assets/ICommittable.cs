using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>Plant with a state in each period, for schedules that no solver makes. 1 runs, -1 pumps and 0 stands.</summary>
internal interface ICommittable
{
    /// <summary>Whether the scenario leaves its states open.</summary>
    bool HasChoice { get; }

    /// <summary>The state that an output implies.</summary>
    int StateAt(int period, double output);

    /// <summary>States for the study's first day that follow wishes from 0 to 1, as far as its rules allow. Without a choice, there are no wishes.</summary>
    int[] Commit(Horizon day, ReadOnlySpan<double> wishes);
}
