using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>
/// How far one switch was from a gain at the last prices at which it was screened, for each run of a pack. The operator
/// asks again each time its prices move, but they seldom move far enough to turn a loss into a gain.
/// </summary>
internal struct SwitchGain
{
    // A loss of less money than this may be rounding.
    private const double NegligibleLoss = 1e-6;

    private Pack energyPrice;
    private Pack reservePrice;

    // It still loses while neither price has moved by this much. It is 0 where nothing is known.
    private Pack safeMove;

    /// <summary>Where the switch is sure to lose at some prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Mask LosesAt(Pack newEnergyPrice, Pack newReservePrice) =>
        Pack.Max(Pack.Abs(newEnergyPrice - energyPrice), Pack.Abs(newReservePrice - reservePrice)) < safeMove;

    /// <summary>Takes note of a screening in some runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(
        Mask runs,
        in ScreenedProfit with,
        in ScreenedProfit without,
        Pack atEnergyPrice,
        Pack atReservePrice
    )
    {
        // A price that moves by 1 changes either profit by at most its MWh.
        var loss = without.Profit - with.Profit - NegligibleLoss;
        safeMove = Pack.Where(runs, loss / (with.Energy + without.Energy), safeMove);
        energyPrice = Pack.Where(runs, atEnergyPrice, energyPrice);
        reservePrice = Pack.Where(runs, atReservePrice, reservePrice);
    }

    /// <summary>Forgets it in some runs, as when their asset has switched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Forget(Mask runs) => safeMove = Pack.OnlyWhere(!runs, safeMove);
}

/// <summary>What <see cref="SwitchScreen.Profit"/> finds of an asset in some status.</summary>
/// <param name="Profit">Money.</param>
/// <param name="Energy">The most MWh that it could trade in the period, as energy and reserve together.</param>
internal readonly record struct ScreenedProfit(Pack Profit, Pack Energy);
