using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Takes real-time bids in packs of runs, and shows the mechanism what a <see cref="BlockScreen"/> leaves of them. If
/// an auction's prices fall outside the range that was expected, it is screened and cleared again with a wider one.
/// </summary>
/// <param name="rules">The market's.</param>
/// <param name="mechanism">Clears each auction.</param>
/// <param name="participants">How many bid.</param>
/// <param name="screens">With false every range holds all prices, so the mechanism sees every block.</param>
internal sealed class RealTimeAuctioneer(MarketRules rules, MarketMechanism mechanism, int participants, bool screens)
    : Auctioneer(new AuctionRound(participants, isRealTime: true))
{
    private readonly double tick = rules.Tick;
    private readonly AwardPack[][] blockAwards = [.. Enumerable.Repeat<AwardPack[]>([], participants)];

    // Switches bring the operator back to earlier runs, so each pack then has a screen. Otherwise one serves all.
    private readonly List<BlockScreen> blockScreens = [];
    private bool returnsToRuns;
    private int screenedPacks;

    // By run.
    private PriceGuess[] guesses = [];
    private RealTimeBids[] bids = [];
    private Block[] firstBid = [];
    private int run;

    private int Lane => run % Pack.Width;

    private BlockScreen Screen => blockScreens[returnsToRuns ? run / Pack.Width : 0];

    /// <summary>The awards of all of a participant's blocks. They last until the next bids are received.</summary>
    public AwardPack[] BlockAwardsOf(int participant) => blockAwards[participant];

    /// <summary>Takes every participant's bids for a period. Its runs must then first be cleared in order.</summary>
    /// <param name="allBids">By participant.</param>
    /// <param name="offers">The grid's, by run.</param>
    /// <param name="dayAheadOf">A run's day-ahead outcome for the period.</param>
    public void Receive(RealTimeBids[] allBids, GridOffer[] offers, Func<int, Clearing> dayAheadOf)
    {
        bids = allBids;
        returnsToRuns = Array.Exists(bids, own => own.MaySwitch);
        screenedPacks = 0;
        while (blockScreens.Count < (returnsToRuns ? Pack.CountFor(offers.Length) : 1))
        {
            blockScreens.Add(new BlockScreen(participants));
        }

        guesses = guesses.Length == offers.Length ? guesses : new PriceGuess[offers.Length];
        for (var r = 0; r < guesses.Length; r++)
        {
            guesses[r] = screens ? PriceGuess.First(offers[r], dayAheadOf(r)) : PriceGuess.None;
        }

        for (var i = 0; i < bids.Length; i++)
        {
            var blocks = bids[i].Starts[^1];
            if (blockAwards[i].Length < blocks)
            {
                // A quarter more saves growing again at once.
                blockAwards[i] = new AwardPack[blocks + (blocks / 4)];
            }
        }
    }

    public override void Select(int index, int run)
    {
        this.run = run;
        if (run / Pack.Width == screenedPacks)
        {
            screenedPacks++;
            ScreenRuns(Mask.First(guesses.Length - (run - Lane)));
        }

        Round.Bids = Screen.Marginal[Lane];
    }

    public override ReadOnlySpan<Block> FirstBidOf(int participant) => bids[participant].OfRun(run, ref firstBid);

    public override Clearing Clear()
    {
        if (!screens)
        {
            return mechanism.Clear(Round);
        }

        while (true)
        {
            ref var guess = ref guesses[run];
            Round.Decided = DecidedInRun(guess.Range.Widened(tick));
            var clearing = mechanism.Clear(Round);
            if (guess.Range.Contains(Round.SupportingPrices))
            {
                AddDecidedAwards();
                return clearing;
            }

            guess = guess.After(Round.SupportingPrices);
            ScreenRuns(Mask.Only(Lane));
        }
    }

    public override void KeepAwards()
    {
        var origins = Round.Bids.Origins;
        var awards = Round.Bids.Awards[..origins.Length];
        var lane = Lane;
        for (var k = 0; k < origins.Length; k++)
        {
            blockAwards[origins[k].Participant][origins[k].Place].Set(lane, awards[k]);
        }
    }

    public override double CostOfAwards()
    {
        var total = base.CostOfAwards();
        var shares = Screen.Shares;
        for (var i = 0; i < shares.Length; i++)
        {
            total += Round.Switches[i] is null ? shares[i].Cost[run] : 0;
        }

        return total;
    }

    /// <summary>The range is a tick wider than the guess, so that rounding cannot make a decided block tie.</summary>
    private void ScreenRuns(Mask lanes)
    {
        foreach (var lane in lanes)
        {
            Screen.SetRange(lane, guesses[run - Lane + lane].Range.Widened(tick));
        }

        Screen.Run(run / Pack.Width, lanes, bids, blockAwards);
    }

    /// <summary>A switch replaces a whole bid, its decided blocks too.</summary>
    private DecidedBlocks DecidedInRun(in PriceRange range)
    {
        var shares = Screen.Shares;
        var energy = Screen.Total.Energy[run];
        var reserve = Screen.Total.Reserve[run];
        var volume = Screen.Total.Volume[run];
        var switches = Round.Switches;
        for (var i = 0; i < switches.Length && returnsToRuns; i++)
        {
            if (switches[i] is not null)
            {
                energy -= shares[i].Energy[run];
                reserve -= shares[i].Reserve[run];
                volume -= shares[i].Volume[run];
            }
        }

        return DecidedBlocks.For(new Award(energy, reserve), volume, range);
    }

    private void AddDecidedAwards()
    {
        var shares = Screen.Shares;
        var results = Round.Results[..shares.Length];
        var switches = Round.Switches;
        var lane = Lane;
        for (var i = 0; i < shares.Length; i++)
        {
            if (switches[i] is null)
            {
                var (energy, reserve) = results[i].Award;
                results[i] = results[i] with
                {
                    Award = new Award(energy + shares[i].Energy[lane], reserve + shares[i].Reserve[lane]),
                };
            }
        }
    }
}
