using System.Buffers.Text;
using System.Globalization;

namespace MicrogridMarket.Files.Results;

/// <summary>Writes a number for a table, in the fewest digits that read back as its tidied value.</summary>
internal static class NumberCell
{
    /// <summary>No number needs more room than this.</summary>
    public const int MaxBytes = 32;

    // A tidied number between these two has at most 15 digits and is written with no exponent. Any such decimal is the
    // shortest that reads back as its double, so whole-number arithmetic finds it, several times quicker than .NET.
    private const double SmallestPlain = 1e-4;
    private const double LargestPlain = 1000;
    private const int Decimals = 12;
    private const long StepsPerUnit = 1_000_000_000_000;

    /// <summary>Returns the number of bytes. The value must be finite.</summary>
    public static int Write(double value, Span<byte> cell)
    {
        if (value == 0)
        {
            cell[0] = (byte)'0';
            return 1;
        }

        var size = Math.Abs(value);
        if (size is < SmallestPlain or >= LargestPlain)
        {
            JsonOutput.Tidy(value).TryFormat(cell, out var written, default, CultureInfo.InvariantCulture);
            return written;
        }

        var (whole, fraction) = Math.DivRem((long)Math.Round(size * StepsPerUnit), StepsPerUnit);
        cell[0] = (byte)'-';
        var sign = value < 0 ? 1 : 0;
        Utf8Formatter.TryFormat(whole, cell[sign..], out var digits);
        var point = sign + digits;
        if (fraction == 0)
        {
            return point;
        }

        // A leading 1 keeps the fraction's first zeros, and the point then takes its place.
        Utf8Formatter.TryFormat(StepsPerUnit + fraction, cell[point..], out _);
        cell[point] = (byte)'.';
        return cell[..(point + 1 + Decimals)].TrimEnd((byte)'0').Length;
    }
}
