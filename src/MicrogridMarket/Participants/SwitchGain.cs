using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MicrogridMarket.Participants;

/// <summary>
/// How far one switch was from a gain at the prices at which it was screened, for each run of a pack. The operator asks
/// again each time its prices move, but they seldom move far enough to turn a loss into a gain.
/// </summary>
internal struct SwitchGain
{
    // A loss of less money than this may be rounding.
    private const double NegligibleLoss = 1e-6;

    private Pack energyPrice;
    private Pack reservePrice;

    // It still loses while neither price has moved by this much. It is 0 where nothing is known.
    private Pack safeMove;

    [MethodImpl(AggressiveInlining)]
    public SwitchGain(in ScreenedProfit with, in ScreenedProfit without, Pack atEnergyPrice, Pack atReservePrice)
    {
        energyPrice = atEnergyPrice;
        reservePrice = atReservePrice;

        // A price that moves by 1 changes either profit by at most its MWh.
        safeMove = (without.Profit - with.Profit - NegligibleLoss) / (with.Energy + without.Energy);
    }

    /// <summary>Where it loses at its own prices.</summary>
    public readonly Mask Loses
    {
        [MethodImpl(AggressiveInlining)]
        get => safeMove > 0;
    }

    /// <summary>Where the switch is sure to lose at some prices.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Mask LosesAt(Pack newEnergyPrice, Pack newReservePrice) =>
        Pack.Max(Pack.Abs(newEnergyPrice - energyPrice), Pack.Abs(newReservePrice - reservePrice)) < safeMove;

    /// <summary>One run's, in every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly SwitchGain InAllRuns(int lane) =>
        new()
        {
            energyPrice = energyPrice[lane],
            reservePrice = reservePrice[lane],
            safeMove = safeMove[lane],
        };

    [MethodImpl(AggressiveInlining)]
    public void TakeFrom(in SwitchGain other, Mask runs)
    {
        energyPrice = Pack.Where(runs, other.energyPrice, energyPrice);
        reservePrice = Pack.Where(runs, other.reservePrice, reservePrice);
        safeMove = Pack.Where(runs, other.safeMove, safeMove);
    }

    [MethodImpl(AggressiveInlining)]
    public void Forget(Mask runs) => safeMove = Pack.OnlyWhere(!runs, safeMove);
}

/// <summary>What <see cref="SwitchScreen.Profit"/> finds of an asset in some status.</summary>
/// <param name="Profit">Money.</param>
/// <param name="Energy">The most MWh that it could trade in the period, as energy and reserve together.</param>
internal readonly record struct ScreenedProfit(Pack Profit, Pack Energy);
