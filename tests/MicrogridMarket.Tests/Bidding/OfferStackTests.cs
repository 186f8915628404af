using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Tests.Bidding;

public class OfferStackTests
{
    [Fact]
    public void The_short_way_to_offer_planned_energy_gives_the_segments_of_the_general_one()
    {
        var rules = new MarketRules();
        var random = new Random(1);
        for (var trial = 0; trial < 500; trial++)
        {
            Pack size = 0;
            for (var lane = 0; lane < Pack.Width; lane++)
            {
                Pack.Lane(ref size, lane) = random.Next(3) * random.NextDouble();
            }

            var runs = Mask.First(1 + random.Next(Pack.Width));
            var price = random.Next(-20, 100);
            var energyValue = random.Next(5) == 0 ? 2 * rules.PriceCap : random.Next(-20, 100);
            var reserveValue = random.Next(20);
            var variesByScenario = random.Next(5) == 0;
            StackPack NewStack()
            {
                var stack = new StackPack(rules) { Slot = 2, VariesByScenario = variesByScenario };
                stack.Begin(runs, isRealTime: true, energyValue, reserveValue);
                return stack;
            }

            var general = NewStack();
            general.Add(0, size, price, new PlannedPack(size));
            var shortWay = NewStack();
            shortWay.AddPlannedEnergy(size, price);

            Assert.Equal(SegmentsOf(general), SegmentsOf(shortWay));
        }
    }

    private static (int Lane, Segment Segment)[] SegmentsOf(StackPack stack) =>
        [
            .. from pack in stack.Segments.Sorted.ToArray()
            from lane in Enumerable.Range(0, Pack.Width)
            where pack.Size[lane] > 0
            select (lane, pack.Get(lane)),
        ];
}
