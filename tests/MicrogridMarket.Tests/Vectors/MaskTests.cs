using MicrogridMarket.Vectors;

namespace MicrogridMarket.Tests.Vectors;

public class MaskTests
{
    [Fact]
    public void A_stored_mask_keeps_every_pattern_of_lanes()
    {
        var lanes = Enumerable.Range(0, Pack.Width).ToArray();
        for (var pattern = 0; pattern < 1 << Pack.Width; pattern++)
        {
            var expected = Array.ConvertAll(lanes, lane => (pattern >> lane) % 2 == 1);
            Mask mask = false;
            StoredMask byRun = default;
            foreach (var lane in lanes.Where(lane => expected[lane]))
            {
                Mask.Set(ref mask, lane, true);

                // A run of a later pack stands for its lane.
                byRun.Add((3 * Pack.Width) + lane);
            }

            StoredMask whole = mask;
            Assert.Equal(expected, lanes.Select(lane => whole[lane]));
            Assert.Equal(expected, lanes.Select(lane => whole.Mask[lane]));
            Assert.Equal(expected, lanes.Select(lane => byRun.Mask[lane]));
        }
    }
}
