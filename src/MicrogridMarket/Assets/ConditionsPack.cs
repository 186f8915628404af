using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MicrogridMarket.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MicrogridMarket.Assets;

/// <summary>The <see cref="AssetConditions"/> of each run of a pack.</summary>
[StructLayout(LayoutKind.Sequential, Pack = sizeof(double))]
internal struct ConditionsPack
{
    public Pack Input;
    private StoredMask isOut;
    private StoredMask wasOut;

    // The statuses in this period and in the one before. A run that is neither on nor pumping is off.
    private StoredMask isOn;
    private StoredMask isPumping;
    private StoredMask wasOn;
    private StoredMask wasPumping;

    /// <summary>The same conditions in every run.</summary>
    public ConditionsPack(in AssetConditions now)
    {
        Input = now.Input;
        isOut = (Mask)now.IsOut;
        wasOut = (Mask)now.WasOut;
        if (now.Commitment.IsSet)
        {
            Commit(now.Commitment.Status, now.Commitment.Previous);
        }
    }

    /// <summary>False if the asset simply follows its plan. <see cref="IsOn"/> then has no meaning.</summary>
    public bool HasCommitment { get; private set; }

    public readonly Mask IsOut
    {
        [MethodImpl(AggressiveInlining)]
        get => isOut.Mask;
    }

    public readonly Mask WasOut
    {
        [MethodImpl(AggressiveInlining)]
        get => wasOut.Mask;
    }

    public readonly Mask IsOn
    {
        [MethodImpl(AggressiveInlining)]
        get => isOn.Mask;
    }

    /// <summary>The same for the period before.</summary>
    public readonly Mask WasOn
    {
        [MethodImpl(AggressiveInlining)]
        get => wasOn.Mask;
    }

    /// <summary>Moves on to the next period, with its demand or available MW and its outages.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Reveal(Pack input, Mask outages)
    {
        Input = input;
        wasOut = isOut;
        isOut = outages;
    }

    /// <summary>Takes one of the <see cref="Statuses"/>, and that of the period before.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Commit(Pack status, Pack previous)
    {
        HasCommitment = true;
        isOn = status.IsEqualTo(Statuses.On);
        isPumping = status.IsEqualTo(Statuses.Pumping);
        wasOn = previous.IsEqualTo(Statuses.On);
        wasPumping = previous.IsEqualTo(Statuses.Pumping);
    }

    /// <summary>One run's conditions.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly AssetConditions Get(in RunPack runs, int lane) =>
        new(runs.Period, Input[lane], isOut[lane], wasOut[lane])
        {
            Commitment = HasCommitment
                ? new RunStatus(StatusOf(isOn[lane], isPumping[lane]), StatusOf(wasOn[lane], wasPumping[lane]))
                : default,
            Islanding = runs.IslandingOf(lane),
        };

    private static int StatusOf(bool on, bool pumping) =>
        on ? Statuses.On
        : pumping ? Statuses.Pumping
        : Statuses.Off;
}
