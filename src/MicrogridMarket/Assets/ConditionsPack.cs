using System.Numerics;
using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Assets;

/// <summary>The <see cref="AssetConditions"/> of each run of a pack.</summary>
internal struct ConditionsPack
{
    public Pack Input;
    public Mask IsOut;
    public Mask WasOut;

    // Each run's RunStatus, as its whole number.
    private Vector<long> commitments;

    /// <summary>The same conditions in every run.</summary>
    public ConditionsPack(in AssetConditions now)
    {
        Input = now.Input;
        IsOut = now.IsOut;
        WasOut = now.WasOut;
        commitments = new Vector<long>(now.Commitment.Packed);
    }

    /// <summary>See <see cref="RunStatus.IsSet"/>.</summary>
    public readonly Mask HasCommitment => !new Mask(Vector.Equals(commitments, Vector<long>.Zero));

    public readonly Mask IsCommittedOn => RunStatus.IsOn(commitments);

    public readonly Mask WasCommittedOn => RunStatus.WasOn(commitments);

    /// <summary>One run's conditions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly AssetConditions Get(int period, int lane, Islanding islanding) =>
        new(period, Pack.Lane(in Input, lane), Mask.Get(in IsOut, lane), Mask.Get(in WasOut, lane))
        {
            Commitment = new RunStatus((int)CommitmentIn(in commitments, lane)),
            Islanding = islanding,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Commit(int lane, RunStatus status) => CommitmentIn(in commitments, lane) = status.Packed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref long CommitmentIn(ref readonly Vector<long> all, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Vector<long>, long>(ref Unsafe.AsRef(in all)), lane & (Pack.Width - 1));
}
