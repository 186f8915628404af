using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>An <see cref="AuctionResult"/> for each run of a pack.</summary>
internal struct ResultPack
{
    /// <summary>Its award, in MW.</summary>
    public Pack Energy;
    public Pack Reserve;

    /// <summary>It is 0 if nobody bid.</summary>
    public Pack EnergyPrice;
    public Mask HasEnergyPrice;
    public Pack ReservePrice;

    /// <param name="results">From the pack's first run on. Spare lanes repeat the last one.</param>
    public ResultPack(ReadOnlySpan<AuctionResult> results)
    {
        for (var lane = 0; lane < Pack.Width; lane++)
        {
            ref readonly var result = ref results[Math.Min(lane, results.Length - 1)];
            Pack.Lane(ref Energy, lane) = result.Award.Energy;
            Pack.Lane(ref Reserve, lane) = result.Award.Reserve;
            Pack.Lane(ref EnergyPrice, lane) = result.EnergyPrice.GetValueOrDefault();
            Mask.Set(ref HasEnergyPrice, lane, result.EnergyPrice is not null);
            Pack.Lane(ref ReservePrice, lane) = result.ReservePrice;
        }
    }
}
