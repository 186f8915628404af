using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>The <see cref="AssetConditions"/> of each run of a pack.</summary>
internal struct ConditionsPack
{
    public Pack Input;
    public Mask IsOut;
    public Mask WasOut;

    /// <summary>One of the <see cref="Statuses"/>, if it <see cref="HasCommitment"/>.</summary>
    public Pack Status;

    /// <summary>The same for the period before. With no history, it equals the status.</summary>
    public Pack PreviousStatus;

    /// <summary>False if the asset simply follows its plan.</summary>
    public bool HasCommitment;

    /// <summary>The same conditions in every run.</summary>
    public ConditionsPack(in AssetConditions now)
    {
        Input = now.Input;
        IsOut = now.IsOut;
        WasOut = now.WasOut;
        HasCommitment = now.Commitment.IsSet;
        Status = now.Commitment.Status;
        PreviousStatus = now.Commitment.Previous;
    }

    /// <summary>One run's conditions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly AssetConditions Get(in RunPack runs, int lane) =>
        new(runs.Period, Input[lane], IsOut[lane], WasOut[lane])
        {
            Commitment = HasCommitment ? new RunStatus((int)Status[lane], (int)PreviousStatus[lane]) : default,
            Islanding = runs.IslandingOf(lane),
        };
}
