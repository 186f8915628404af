using MicrogridMarket.Planning;

namespace MicrogridMarket.Tests.Planning;

public class StudySurveyTests
{
    [Fact]
    public void A_supply_curve_is_solved_only_near_its_steps()
    {
        // The first period has 1 MW from a price of 7.5, and the second has 2 MW from 30.5.
        double[] prices = [.. Enumerable.Range(0, 42).Select(k => (double)k)];
        static double[] Exact(double price) => [price > 7.5 ? 1 : 0, price > 30.5 ? 2 : 0];
        var solves = 0;

        var found = StudySurvey.AtEach(prices, price =>
        {
            solves++;
            return Exact(price);
        });

        // Both ends are solved, and each step takes at most six halvings.
        Assert.Equal(prices.Select(Exact), found);
        Assert.InRange(solves, 2, 14);
    }
}
