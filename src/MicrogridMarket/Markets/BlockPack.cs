using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Markets;

/// <summary>A <see cref="Block"/> for each run of a pack. A run that has none here has a quantity of 0.</summary>
[StructLayout(LayoutKind.Sequential, Pack = sizeof(double))]
internal struct BlockPack
{
    public Pack Quantity;
    public Pack Price;
    public Pack ReservePrice;
    public StoredMask IsFirm;
    public bool IsBuy;

    /// <summary>Copies one run's block. One that is built first and copied after would stall the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void CopyTo(ref Block block, int lane)
    {
        block.IsBuy = IsBuy;
        block.IsFirm = IsFirm[lane];
        block.Quantity = Quantity[lane];
        block.Price = Price[lane];
        block.ReservePrice = ReservePrice[lane];
    }
}

/// <summary>An <see cref="Award"/> for each run of a pack.</summary>
internal struct AwardPack
{
    public Pack Energy;
    public Pack Reserve;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Award Get(int lane) => new(Energy[lane], Reserve[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, in Award award)
    {
        Pack.Lane(ref Energy, lane) = award.Energy;
        Pack.Lane(ref Reserve, lane) = award.Reserve;
    }
}
