using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Bidding;

/// <summary>A <see cref="PlannedDispatch"/> for each run of a pack.</summary>
internal struct PlannedPack
{
    public Pack Power;
    public Pack ReserveCapableAbove;
    public Pack PlannedReserveAbove;
    public Mask IsBinding;
    public double ReserveCost;
    public bool IsFirm;
    public bool IsForOwnLoad;

    /// <summary>For an asset that can hold no reserve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlannedPack(Pack power)
    {
        Power = power;
        ReserveCapableAbove = double.PositiveInfinity;
        PlannedReserveAbove = double.PositiveInfinity;
        IsBinding = true;
    }

    /// <summary>The same in every run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlannedPack(in PlannedDispatch planned)
    {
        Power = planned.Power;
        ReserveCapableAbove = planned.ReserveCapableAbove;
        PlannedReserveAbove = planned.PlannedReserveAbove;
        IsBinding = planned.IsBinding;
        ReserveCost = planned.ReserveCost;
        IsFirm = planned.IsFirm;
        IsForOwnLoad = planned.IsForOwnLoad;
    }
}
