using MicrogridMarket.Games;

namespace MicrogridMarket.Tests.Games;

public class BestResponseTests
{
    public static TheoryData<int> Seeds => Given.Seeds(30);

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_small_game_has_a_pure_equilibrium_exactly_when_one_is_found(int seed)
    {
        var random = new Random(seed);
        var table = new double[3, 3, 3][];
        var cells = Enumerable.Range(0, 27).Select(k => (A: k / 9, B: k / 3 % 3, C: k % 3)).ToList();
        cells.ForEach(each => table[each.A, each.B, each.C] = [random.Next(99), random.Next(99), random.Next(99)]);
        double RegretAt(int a, int b, int c) =>
            Enumerable
                .Range(0, 3)
                .Max(k =>
                    new[]
                    {
                        table[k, b, c][0] - table[a, b, c][0],
                        table[a, k, c][1] - table[a, b, c][1],
                        table[a, b, k][2] - table[a, b, c][2],
                    }.Max()
                );

        var found = await Search(3, 3, own => table[own[0], own[1], own[2]]);
        var least = cells.Min(each => RegretAt(each.A, each.B, each.C));
        Assert.Equal(least == 0, found.HasPureEquilibrium);
        Assert.Equal(least, RegretAt(found.Profile.Choices[0], found.Profile.Choices[1], found.Profile.Choices[2]));
    }

    [Fact]
    public async Task A_large_game_that_cycles_is_not_said_to_have_no_equilibrium()
    {
        // The first two play matching pennies, and seven others look on.
        var found = await Search(9, 2, own => [own[0] == own[1] ? 1 : 0, own[0] == own[1] ? 0 : 1, .. new double[7]]);
        Assert.True(found.HasCycled);
        Assert.Null(found.HasPureEquilibrium);
    }

    [Fact]
    public void Among_equal_choices_regret_is_seldom_clear()
    {
        var random = new Random(1);
        double[] Noise() =>
            [.. Enumerable.Range(0, 30).Select(_ => 100 * MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1))];
        var own = new double[30];
        var clear = Enumerable
            .Range(0, 2000)
            .Count(_ => Regret.Of(own, [own, .. Enumerable.Range(0, 8).Select(_ => Noise())], 8, true).IsClear(0));

        // Only the upper side of the intervals can mislead, so 2.5 % are expected.
        Assert.InRange(clear, 25, 75);
    }

    private static Task<SearchResult> Search(int players, int choices, Func<int[], double[]> payoffs) =>
        new BestResponseSearch(players, choices, all =>
            Task.FromResult(all.Select(each => payoffs([.. each.Choices])).ToArray())
        ).Run();
}
