using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Points out numbers that files commonly write in place of a missing value.</summary>
internal static class MissingCodes
{
    // A code is taken for a real value if another value lies within this share of it.
    private const double Nearness = 0.1;

    // These could well be real, so they count only if they are this many times the size of every other value.
    private const double OutlierFactor = 2;
    private static readonly HashSet<double> WeakCodes = [-99, -99.9, -99.99, 99.9, 99.99];

    private static readonly HashSet<double> Codes =
    [
        .. ((double[])[999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99_999, 99_999.9, 999_999, 9_999_999]).SelectMany(
            code => new[] { code, -code }
        ),
        -9900,
        -7999,
        -8888,
        -32_767,
        -32_768,
    ];

    /// <param name="values">Gaps among them are NaN.</param>
    /// <param name="locate">Gives the file and the line of one of them.</param>
    /// <param name="spec">If it has <c>missing</c>, even an empty list, the user has decided.</param>
    /// <param name="note">Takes the warning.</param>
    public static void Warn(double[] values, Func<int, string> locate, FileSource spec, Action<string> note)
    {
        if (spec.Missing is not null)
        {
            return;
        }

        foreach (var code in values.Where(value => Codes.Contains(value) || WeakCodes.Contains(value)).Distinct())
        {
            bool IsAlike(double other) =>
                WeakCodes.Contains(code)
                    ? OutlierFactor * Math.Abs(other) > Math.Abs(code)
                    : Math.Abs(other - code) <= Nearness * Math.Abs(code);
            if (!values.Any(other => other != code && !Codes.Contains(other) && IsAlike(other)))
            {
                note(
                    $"{locate(Array.IndexOf(values, code))}: {code.Show()} is read as a number; "
                        + $"if it stands for a missing value, give missing: {code.Show()}"
                );
            }
        }
    }
}
