using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Participants;

/// <summary>A bid that is written on its own, with all that is needed to dispatch it.</summary>
/// <param name="Blocks">What the operator may see.</param>
/// <param name="Sources">The assets behind each block.</param>
/// <param name="SlotPower">Each slot's MW if no block is awarded.</param>
internal sealed record AlternativeBid(Block[] Blocks, BlockSource[] Sources, double[] SlotPower);
