namespace MicrogridMarket.Uncertainty;

/// <summary>The random numbers that belong to one asset in one run.</summary>
internal readonly struct RunDraws(RandomStream stream, int run)
{
    /// <summary>Strictly between 0 and 1. The same index always gives the same number.</summary>
    public double Uniform(int index) => stream.Uniform(run, index);
}
