namespace MicrogridMarket.Games;

/// <summary>Tells a gain in money from the noise of solvers and of the ticks that break ties.</summary>
internal static class Gains
{
    // This much does not show at two decimals.
    private const double NegligibleMoney = 0.005;
    private const double NegligibleShare = 1e-6;

    /// <param name="gain">Money.</param>
    /// <param name="stake">The size of the sums whose difference it is.</param>
    public static bool Counts(double gain, double stake) =>
        gain > NegligibleMoney + (NegligibleShare * Math.Abs(stake));
}
