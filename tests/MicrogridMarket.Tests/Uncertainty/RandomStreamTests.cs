using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Tests.Uncertainty;

public class RandomStreamTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_pack_draws_the_very_numbers_that_its_runs_draw_alone(bool isAntithetic)
    {
        var random = new Random(1);
        var lanes = Enumerable.Range(0, Pack.Width).ToArray();
        for (var trial = 0; trial < 2000; trial++)
        {
            var stream = new RandomStream(new RandomSeed(random.NextInt64(), isAntithetic), "farm", "load");

            // An odd first run splits an antithetic pair.
            var firstRun = random.Next(int.MaxValue - Pack.Width);
            var index = random.Next();
            var pack = stream.Uniforms(firstRun, index);

            Assert.Equal(
                lanes.Select(lane => stream.Uniform(firstRun + lane, index)),
                lanes.Select(lane => pack[lane])
            );
        }
    }
}
