using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>The statuses of committed plant.</summary>
internal static class Statuses
{
    public const int Pumping = -1;
    public const int Off = 0;
    public const int On = 1;
}

/// <summary>How an asset may leave its planned commitment. Durations are in whole periods.</summary>
/// <param name="Planned">Its planned status in each period.</param>
/// <param name="Choices">The <see cref="Statuses"/> that it has, in rising order.</param>
/// <param name="Fallback">The status that it takes where its output or its water rules out the scheduled one.</param>
internal sealed record CommitmentRules(int[] Planned, int[] Choices, int Fallback)
{
    public CommitmentState Initial { get; init; }

    public int MinUp { get; init; } = 1;

    public int MinDown { get; init; } = 1;

    /// <summary>How long before a start it must be ordered.</summary>
    public int Notice { get; init; }

    /// <summary>
    /// How long a switch in a period binds. After a stop off its plan, a unit must also be ordered to start again.
    /// </summary>
    public int MinPeriods(int period, int status) =>
        status == Statuses.On ? MinUp
        : Planned[period] == Statuses.On ? Math.Max(MinDown, Notice)
        : MinDown;

    /// <summary>The state after a period in a status.</summary>
    /// <param name="period">The study's period.</param>
    /// <param name="before">The state before it.</param>
    /// <param name="status">The status in it.</param>
    /// <param name="followsOutage">An outage in this period or the last waives the minimum times.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CommitmentPack After(int period, in CommitmentPack before, Pack status, Mask followsOutage)
    {
        var afterSwitch = Pack.Where(status.IsEqualTo(Statuses.On), MinUp, MinPeriods(period, Statuses.Off));
        var wait = Pack.Max(Pack.Where(status.IsEqualTo(before.Status), before.Wait, afterSwitch) - 1, 0);
        return new CommitmentPack
        {
            HasHistory = true,
            Status = status,
            Wait = Pack.OnlyWhere(!followsOutage & before.HasHistory, wait),
        };
    }
}

/// <summary>Where an asset's commitment stands between two periods.</summary>
/// <param name="Status">In the period before. It is null if the asset has no history.</param>
/// <param name="Wait">The periods for which it must still keep that status.</param>
internal readonly record struct CommitmentState(int? Status, int Wait);

/// <summary>A <see cref="CommitmentState"/> for each run of a pack.</summary>
[StructLayout(LayoutKind.Sequential, Pack = sizeof(double))]
internal struct CommitmentPack(CommitmentState state)
{
    public bool HasHistory = state.Status is not null;
    public Pack Status = state.Status.GetValueOrDefault();
    public Pack Wait = state.Wait;

    /// <summary>Whether it had a given status in the period before.</summary>
    public readonly Mask Was(int status) => Status.IsEqualTo(status) & HasHistory;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly CommitmentState Get(int lane) =>
        new(
            HasHistory ? double.ConvertToIntegerNative<int>(Status[lane]) : null,
            double.ConvertToIntegerNative<int>(Wait[lane])
        );
}
