using MicrogridMarket.Markets;

namespace MicrogridMarket.Tests.Markets;

public class StandingSwitchesTests
{
    private const int Participants = 8;

    [Fact]
    public void Each_participant_has_its_last_offer_and_they_are_listed_in_order()
    {
        var random = new Random(1);
        var standing = new StandingSwitches();
        var expected = new TakenSwitch[Participants];
        for (var step = 0; step < 500; step++)
        {
            var participant = random.Next(Participants);
            var isWithdrawn = random.Next(3) == 0;
            expected[participant] = isWithdrawn ? null : new TakenSwitch();

            standing.Set(participant, expected[participant]);

            Assert.Equal(expected, Enumerable.Range(0, Participants).Select(standing.Of));
            Assert.Equal(expected.Where(offer => offer is not null), standing.All.ToArray());
        }
    }
}
