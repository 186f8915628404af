namespace MicrogridMarket.Assets;

/// <summary>Whether a microgrid has lost the grid in one period of one run, and for how long.</summary>
internal readonly struct Islanding
{
    // One whole number keeps the conditions that hold it small. It is negative while the microgrid is cut off.
    private readonly int signedPeriods;

    private Islanding(int signedPeriods) => this.signedPeriods = signedPeriods;

    /// <summary>How many periods it has been without the grid, counting this one.</summary>
    public int Periods => Math.Abs(signedPeriods);

    /// <summary>Whether its own connection is out, so that it has no neighbours either.</summary>
    public bool IsCutOff => signedPeriods < 0;

    /// <summary>The state in the next period.</summary>
    public Islanding Then(bool isFeederOut, bool isCutOff) =>
        new(
            isCutOff ? -(Periods + 1)
            : isFeederOut ? Periods + 1
            : 0
        );
}
