using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Participants;

/// <summary>
/// What one switch gained at the last prices at which it was screened, for each run of a pack. The operator asks again
/// each time its prices move, but they seldom move far enough to turn a loss into a gain.
/// </summary>
internal struct SwitchGain
{
    // A loss of less money than this may be rounding.
    private const double NegligibleLoss = 1e-6;

    private Pack gain;
    private Pack energyPrice;
    private Pack reservePrice;

    // The most by which the gain can change if neither price moves by more than 1.
    private Pack sensitivity;

    /// <summary>Where the switch is sure to lose at some prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Mask LosesAt(Pack newEnergyPrice, Pack newReservePrice)
    {
        var move = Pack.Max(Pack.Abs(newEnergyPrice - energyPrice), Pack.Abs(newReservePrice - reservePrice));
        return gain + (sensitivity * move) < -NegligibleLoss;
    }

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
        gain = Pack.Where(runs, with.Profit - without.Profit, gain);
        sensitivity = Pack.Where(runs, with.Energy + without.Energy, sensitivity);
        energyPrice = Pack.Where(runs, atEnergyPrice, energyPrice);
        reservePrice = Pack.Where(runs, atReservePrice, reservePrice);
    }

    /// <summary>Forgets it in a run whose asset has switched.</summary>
    public void Forget(int lane) => Pack.Lane(ref gain, lane) = 0;
}

/// <summary>What <see cref="SwitchScreen.Profit"/> finds of an asset in some status.</summary>
/// <param name="Profit">Money.</param>
/// <param name="Energy">The most MWh that it could trade in the period, as energy and reserve together.</param>
internal readonly record struct ScreenedProfit(Pack Profit, Pack Energy);
