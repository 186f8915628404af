namespace MicrogridMarket.Simulation;

/// <summary>The mean energy price over the periods that have one.</summary>
internal struct MeanPrice
{
    private double sum;
    private int count;

    /// <summary>Null if no period has a price.</summary>
    public readonly double? Value => count > 0 ? sum / count : null;

    public void Add(double? price)
    {
        if (price is { } known)
        {
            sum += known;
            count++;
        }
    }
}
