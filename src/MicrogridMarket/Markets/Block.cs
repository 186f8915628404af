using System.Runtime.InteropServices;

namespace MicrogridMarket.Markets;

/// <summary>One block of a bid. Any part of it can be accepted.</summary>
/// <param name="IsBuy">Whether it buys energy; otherwise it sells.</param>
/// <param name="Quantity">MW, 0 or more.</param>
/// <param name="Price">Per MWh; <see cref="None"/> on a sell block that is reserve only.</param>
/// <param name="ReservePrice">
/// The price per MW per hour for holding its unsold or bought part as reserve, or <see cref="None"/>.
/// </param>
/// <param name="IsFirm">Load that must be served, or output that cannot be turned down.</param>
[StructLayout(LayoutKind.Auto)]
public record struct Block(bool IsBuy, double Quantity, double Price, double ReservePrice, bool IsFirm = false)
{
    /// <summary>The price of something that is not on offer.</summary>
    public const double None = double.PositiveInfinity;

    /// <summary>Quantities that differ by no more than this many MW are equal.</summary>
    public const double Tolerance = 1e-9;
}

/// <summary>What an auction awards to a block, or to a whole bid.</summary>
/// <param name="Energy">In MW. It is positive for a sale.</param>
/// <param name="Reserve">In MW.</param>
public readonly record struct Award(double Energy, double Reserve)
{
    internal static Award SumOf(ReadOnlySpan<Award> awards)
    {
        var sum = default(Award);
        foreach (ref readonly var award in awards)
        {
            sum = sum.Plus(award);
        }

        return sum;
    }

    internal Award Plus(in Award other) => new(Energy + other.Energy, Reserve + other.Reserve);
}
