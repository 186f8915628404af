namespace MicrogridMarket.Markets;

/// <summary>Prices by period: energy per MWh, and reserve per MW per hour.</summary>
internal sealed record Prices(double[] Energy, double[] Reserve)
{
    public Prices Then(Prices next) => new([.. Energy, .. next.Energy], [.. Reserve, .. next.Reserve]);

    public Prices First(int periods) => new(Energy[..periods], Reserve[..periods]);

    public static Prices Sum(IEnumerable<Prices> parts) =>
        parts.Aggregate(
            (a, b) =>
                new Prices([.. a.Energy.Zip(b.Energy, (x, y) => x + y)], [.. a.Reserve.Zip(b.Reserve, (x, y) => x + y)])
        );
}
