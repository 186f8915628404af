using System.Diagnostics;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;

namespace MicrogridMarket.Cluster.Grains;

/// <summary>
/// A microgrid's grain as the operator's planner. The grain may be on another silo, so each step is a job in its
/// <see cref="JobSlot"/>, and a call that gets no reply is made again.
/// </summary>
/// <param name="grain">The microgrid.</param>
/// <param name="patience">How long one call may go without a reply.</param>
/// <param name="operatorSpan">The span that its plan belongs below, if it is traced.</param>
internal sealed class PolledPlanner(IMicrogridGrain grain, TimeSpan patience, Func<Activity?>? operatorSpan = null)
    : IPlanner
{
    private const int MaxSilences = 8;

    // Each grain of a larger fleet waits longer before it says "not yet", so that those replies stay few.
    private const double RepliesASecond = 100;
    private const double ShortestWaitSeconds = 2;
    private const double LongestWaitSeconds = 60;

    // A reply may take this long on its way.
    private static readonly TimeSpan Margin = TimeSpan.FromSeconds(3);

    private int steps;

    /// <summary>How long a microgrid's grain waits for a step before it replies.</summary>
    public static TimeSpan LongestReply(int fleetSize) =>
        TimeSpan.FromSeconds(Math.Clamp(fleetSize / RepliesASecond, ShortestWaitSeconds, LongestWaitSeconds));

    public static TimeSpan PatienceFor(int fleetSize) => LongestReply(fleetSize) + Margin;

    public Task<bool> NeedsStudyOutlook() => Ask(grain.NeedsStudyOutlook);

    public Task<StudySurvey> Survey() => Ask(grain.Survey);

    public Task TakeStudyOutlook(StudyOutlook outlook) => Ask(step => grain.TakeStudyOutlook(step, outlook));

    public Task<Proposal> Propose(int day, Prices prices) => Ask(step => grain.Propose(step, day, prices));

    public Task<Proposal> Commit(int day, MarketOutlook outlook, Combination? combination) =>
        Ask(step => grain.Commit(step, day, outlook, combination));

    public Task<Proposal> Plan(int day, MarketOutlook outlook, Combination? combination) =>
        Ask(step => grain.Plan(step, day, outlook, combination), operatorSpan?.Invoke());

    /// <summary>Only the first call is traced, since that one starts the step.</summary>
    private async Task<T> Ask<T>(Func<int, Task<Finished<T>?>> call, Activity? span = null)
    {
        var step = ++steps;
        for (var silences = 0; silences < MaxSilences; span = null)
        {
            Activity.Current = span;
            var reply = call(step);
            await ((Task)reply).WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!reply.IsCompleted)
            {
                reply.Ignore();
                silences++;
            }
            else if (await reply is { } finished)
            {
                return finished.Result;
            }
            else
            {
                silences = 0;
            }
        }

        throw new LostWorkException($"A microgrid's grain has not answered its operator {MaxSilences} times in a row.");
    }
}
