using System.Numerics;

namespace MicrogridMarket.Games;

/// <summary>A set of players, who are numbered from 0.</summary>
/// <param name="Bits">Bit i is set if player i is a member.</param>
internal readonly record struct Coalition(BigInteger Bits)
{
    public static Coalition Empty => default;

    public IEnumerable<int> Members => Enumerable.Range(0, (int)Bits.GetBitLength()).Where(Has);

    public static Coalition OfAll(int players) => new((BigInteger.One << players) - 1);

    /// <summary>Every coalition with a member, in the order of their bits. The grand coalition is the last.</summary>
    public static IEnumerable<Coalition> Every(int players) =>
        Enumerable.Range(1, (1 << players) - 1).Select(bits => new Coalition(bits));

    public bool Has(int player) => !(Bits >> player).IsEven;

    public Coalition With(int player) => new(Bits | (BigInteger.One << player));
}
