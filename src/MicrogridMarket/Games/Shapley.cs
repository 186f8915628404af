using MathNet.Numerics;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Games;

/// <summary>Eq. (X10): a player's mean contribution, over all the orders in which the players could join.</summary>
internal static class Shapley
{
    /// <param name="players">How many.</param>
    /// <param name="values">Each coalition's value, by its bits. The first is the empty one's, which is 0.</param>
    public static double[] Exact(int players, double[] values)
    {
        // The share of all orders in which just these k players come before another is k! (n − k − 1)! ÷ n!.
        double[] weights =
        [
            .. Enumerable.Range(0, players).Select(k => 1 / (players * SpecialFunctions.Binomial(players - 1, k))),
        ];
        var shares = new double[players];
        for (var before = 0; before < values.Length; before++)
        {
            for (var player = 0; player < players; player++)
            {
                var joined = before | (1 << player);
                if (joined != before)
                {
                    shares[player] += weights[int.PopCount(before)] * (values[joined] - values[before]);
                }
            }
        }

        return shares;
    }

    /// <summary>Random orders of the players, which depend only on the seed.</summary>
    public static int[][] SampleOrders(int players, int count, long seed)
    {
        var stream = new RandomStream(seed, "shapley");
        int[] Order(int sample) => [.. Enumerable.Range(0, players).OrderBy(player => stream.Uniform(sample, player))];
        return [.. Enumerable.Range(0, count).Select(Order)];
    }

    /// <summary>The coalitions that form as the players join in an order, and in its reverse.</summary>
    public static IEnumerable<(int Player, Coalition Before)> Arrivals(int[] order)
    {
        foreach (var direction in new[] { order, Enumerable.Reverse(order) })
        {
            var before = Coalition.Empty;
            foreach (var player in direction)
            {
                yield return (player, before);
                before = before.With(player);
            }
        }
    }
}
