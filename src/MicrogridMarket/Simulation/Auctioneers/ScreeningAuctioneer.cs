using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Simulation;

/// <summary>
/// Clears real-time auctions at uniform prices, with what a <see cref="BlockScreen"/> leaves of the bids. If an
/// auction's prices fall outside the range that was expected, it is screened and cleared again with a wider one. Most
/// trials of a switch need only their prices, so the awards are worked out when they are asked for.
/// </summary>
/// <param name="rules">The market's.</param>
/// <param name="participants">How many bid.</param>
internal sealed class ScreeningAuctioneer(MarketRules rules, int participants) : RealTimeAuctioneer(participants)
{
    private readonly Auction auction = new(rules);
    private readonly double tick = rules.Tick;

    // Switches bring the operator back to earlier runs, so each pack then has a screen. Otherwise one serves all.
    private readonly List<BlockScreen> blockScreens = [];
    private bool returnsToRuns;
    private int screenedPacks;

    // By run.
    private PriceGuess[] guesses = [];
    private Block[] firstBid = [];

    // These belong to the auction in hand.
    private readonly Award[] netAwards = new Award[participants];
    private AuctionResult prices;
    private bool hasAwards;
    private int run;

    /// <summary>The MW of the blocks that the last clearing did not need to see.</summary>
    public double ScreenedVolume { get; private set; }

    private int Lane => run % Pack.Width;

    private BlockScreen Screen => blockScreens[returnsToRuns ? run / Pack.Width : 0];

    private BidList Marginal => Screen.Marginal[Lane];

    public override void Receive(RealTimeBids[] bids, GridOffer[] offers, Func<int, Clearing> dayAheadOf)
    {
        base.Receive(bids, offers, dayAheadOf);
        returnsToRuns = Array.Exists(bids, own => own.MaySwitch);
        screenedPacks = 0;
        while (blockScreens.Count < (returnsToRuns ? Pack.CountFor(offers.Length) : 1))
        {
            blockScreens.Add(new BlockScreen(bids.Length));
        }

        guesses = guesses.Length == offers.Length ? guesses : new PriceGuess[offers.Length];
        for (var r = 0; r < guesses.Length; r++)
        {
            guesses[r] = PriceGuess.First(offers[r], dayAheadOf(r), tick);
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
    }

    public override ReadOnlySpan<Block> FirstBidOf(int participant) => Bids[participant].OfRun(run, ref firstBid);

    /// <summary>At the prices of any clearing so far, the decided blocks already have their best awards.</summary>
    public override double SurplusOfFirstBid(int participant, in AuctionResult prices)
    {
        ref readonly var decided = ref Screen.Shares[participant];
        var revenue =
            (prices.EnergyPrice.GetValueOrDefault() * decided.Energy[run])
            + (prices.ReservePrice * decided.Reserve[run]);
        return revenue - decided.Cost[run] + BidValue.BestSurplus(Marginal.BidOf(participant), prices);
    }

    public override Clearing Clear()
    {
        ref var guess = ref guesses[run];
        while (true)
        {
            auction.Open();
            AddMarginalBlocksAndSwitches();
            auction.Add(DecidedInRun(guess.Range.Widened(tick)));
            var clearing = auction.Clear(Round.Grid, Round.ReserveRequirement, Round.WarmStart);
            if (guess.Range.Contains(auction.SupportingPrices))
            {
                prices = new AuctionResult { EnergyPrice = clearing.EnergyPrice, ReservePrice = clearing.ReservePrice };
                hasAwards = false;
                return clearing;
            }

            guess = guess.After(auction.SupportingPrices);
            ScreenRuns(Mask.Only(Lane));
        }
    }

    public override AuctionResult PricesOf(int participant) => prices;

    public override void KeepAwards()
    {
        CollectAwards();
        PutAwardsBack(Marginal, run);
        var shares = Screen.Shares;
        var net = netAwards.AsSpan(0, shares.Length);
        var lane = Lane;
        for (var i = 0; i < net.Length; i++)
        {
            net[i] = new Award(shares[i].Energy[lane], shares[i].Reserve[lane]);
        }

        var origins = Marginal.Origins;
        var awards = Marginal.Awards[..origins.Length];
        for (var k = 0; k < origins.Length; k++)
        {
            ref var own = ref net[origins[k].Participant];
            own = own.Plus(awards[k]);
        }

        foreach (var taken in Round.Switches.All)
        {
            net[taken.Participant] = Award.SumOf(taken.Awards);
        }

        var results = Round.Results[..net.Length];
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = new AuctionResult(net[i], prices);
        }
    }

    public override double CostOfAwards()
    {
        CollectAwards();
        var total = Screen.Total.Cost[run] + BidValue.Cost(Marginal.Blocks, Marginal.Awards);
        foreach (var taken in Round.Switches.All)
        {
            var offer = taken.Offer;
            total += BidValue.Cost(offer.Blocks, taken.Awards) + offer.FixedCost;
            total -= Screen.Shares[taken.Participant].Cost[run];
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

        Screen.NeedsCosts = returnsToRuns;
        Screen.Run(run / Pack.Width, lanes, Bids, BlockAwards);
    }

    /// <summary>The blocks of a switch take the place of its participant's marginal ones.</summary>
    private void AddMarginalBlocksAndSwitches()
    {
        var marginal = Marginal;
        var next = 0;
        foreach (var taken in Round.Switches.All)
        {
            auction.Add(marginal.Blocks[next..marginal.StartOf(taken.Participant)]);
            auction.Add(taken.Offer.Blocks);
            next = marginal.StartOf(taken.Participant + 1);
        }

        auction.Add(marginal.Blocks[next..]);
    }

    /// <summary>Takes the awards in the order in which the blocks were added. A replaced block gets none.</summary>
    private void CollectAwards()
    {
        if (hasAwards)
        {
            return;
        }

        hasAwards = true;
        var marginal = Marginal;
        var entry = 0;
        var next = 0;
        foreach (var taken in Round.Switches.All)
        {
            var before = marginal.Awards[next..marginal.StartOf(taken.Participant)];
            auction.Collect(entry, before);
            auction.Collect(entry + before.Length, taken.Awards);
            marginal.AwardsOf(taken.Participant).Clear();
            entry += before.Length + taken.Awards.Count;
            next = marginal.StartOf(taken.Participant + 1);
        }

        auction.Collect(entry, marginal.Awards[next..]);
    }

    /// <summary>A switch replaces a whole bid, its decided blocks too.</summary>
    private DecidedBlocks DecidedInRun(in PriceRange range)
    {
        var screen = Screen;
        var energy = screen.Total.Energy[run];
        var reserve = screen.Total.Reserve[run];
        var volume = screen.Total.Volume[run];
        foreach (var taken in Round.Switches.All)
        {
            ref readonly var share = ref screen.Shares[taken.Participant];
            energy -= share.Energy[run];
            reserve -= share.Reserve[run];
            volume -= share.Volume[run];
        }

        ScreenedVolume = volume;
        return DecidedBlocks.For(new Award(energy, reserve), volume, range);
    }
}
