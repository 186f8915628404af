using MicrogridMarket.Games;

namespace MicrogridMarket.Tests.Games;

/// <summary>The published games are the examples of the R package CoopGame (Staudacher and Anwander, 2019).</summary>
public class CooperativeGameTests
{
    public static TheoryData<int> Seeds => Given.Seeds(20);

    [Fact]
    public void The_published_Shapley_value_holds() =>
        Near.Equal([9.5, 8, 6.5], Shapley.Exact(3, OfThree(2, 4, 5, 18, 14, 9, 24)));

    [Fact]
    public void The_published_nucleoli_hold()
    {
        Near.Equal([8 / 3.0, 2 / 3.0, 5 / 3.0], Nucleolus.Of(3, OfThree(-1, 0, 1, 3, 4, 2, 5)));
        Near.Equal([50, 100, 150], Nucleolus.Of(3, OfThree(0, 0, 0, 0, 100, 200, 300)));
    }

    [Fact]
    public void A_loss_from_trading_together_is_split_by_the_prenucleolus() =>
        Near.Equal([3, 5], Nucleolus.Of(2, [0, 4, 6, 8]));

    /// <summary>Aumann and Maschler (1985) show that this rule is the nucleolus of a bankruptcy.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_nucleolus_of_a_bankruptcy_is_the_Talmuds_rule(int seed)
    {
        var random = new Random(seed);
        var players = 2 + (seed % 9);
        double[] claims = [.. Enumerable.Range(0, players).Select(_ => 100.0 * random.Next(1, 6))];
        var estate = claims.Sum() * random.NextDouble();
        double[] values =
        [
            .. Enumerable
                .Range(0, 1 << players)
                .Select(bits => Math.Max(0, estate - claims.Where((_, i) => (bits >> i & 1) == 0).Sum())),
        ];

        double[] EqualUpToHalf(double total)
        {
            var level = MathNet.Numerics.RootFinding.Bisection.FindRoot(
                x => claims.Sum(claim => Math.Min(x, claim / 2)) - total,
                0,
                250,
                1e-10
            );
            return Array.ConvertAll(claims, claim => Math.Min(level, claim / 2));
        }

        var expected =
            estate <= claims.Sum() / 2
                ? EqualUpToHalf(estate)
                : claims.Zip(EqualUpToHalf(claims.Sum() - estate), (claim, loss) => claim - loss);
        Near.Equal(expected, Nucleolus.Of(players, values), 1e-4);
    }

    /// <summary>Littlechild and Owen (1973): each stretch of a runway is paid equally by all who need it.</summary>
    [Fact]
    public void Sampled_Shapley_values_cover_those_of_the_airport_game()
    {
        const int players = 14;
        const int seeds = 40;
        var covered = 0;
        for (var seed = 0; seed < seeds; seed++)
        {
            var orders = Shapley.SampleOrders(players, 60, seed);
            var values = GainSplit
                .Needed(players, orders)
                .ToDictionary(each => each, each => new[] { each.Members.Max() + 1.0 });
            var split = new GainSplit([.. Enumerable.Repeat(new double[1], players)], values, orders, design: false);
            Assert.Equal(players, split.Shares.Sum(own => own.Shapley.Mean), 9);
            Assert.Null(split.Shares[0].Nucleolus);
            foreach (var (player, own) in split.Shares.Index())
            {
                var exact = Enumerable.Range(0, player + 1).Sum(stretch => 1.0 / (players - stretch));
                covered += own.Shapley.Ci95[0] <= exact && exact <= own.Shapley.Ci95[1] ? 1 : 0;
            }
        }

        Assert.InRange((double)covered / (seeds * players), 0.9, 0.98);
    }

    [Theory]
    // Players 1 and 2 are worth 60 together, and the operator's 30 is shared by head.
    [InlineData(20, 20, true)]
    [InlineData(20, 19, false)]
    public void The_markets_split_is_in_the_core_unless_a_coalition_has_an_excess(
        double first,
        double second,
        bool isInCore
    )
    {
        var table = OfThree(0, 0, 0, 60, 0, 0, 90);
        var values = Coalition.Every(3).ToDictionary(each => each, each => new[] { table[(int)each.Bits] });
        var split = new GainSplit(
            [
                [first],
                [second],
                [60 - first - second],
            ],
            values,
            orders: null,
            design: false
        );
        Assert.Equal(isInCore, split.IsInCore);
        Assert.Equal(first + 10, split.Shares[0].Market.Mean, 9);
    }

    /// <summary>From the order 1, 2, 3, 12, 13, 23, 123 to that of the bits.</summary>
    private static double[] OfThree(params double[] v) => [0, v[0], v[1], v[3], v[2], v[4], v[5], v[6]];
}
