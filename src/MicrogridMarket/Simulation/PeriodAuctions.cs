using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Networks;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Simulation;

/// <summary>The auctions of one period of one market, one for each run, with their outcomes so far.</summary>
/// <param name="setup">The market.</param>
/// <param name="auctioneer">Holds the bids, and has each auction cleared.</param>
/// <param name="awards">Takes each participant's results.</param>
internal sealed class PeriodAuctions(MarketSetup setup, Auctioneer auctioneer, Awards[] awards)
{
    // With the feeder out, a network is linearised again around the awards this many times.
    private const int IslandLinearisations = 2;

    private readonly AuctionRound round = auctioneer.Round;

    // By run. A run's entry is null until it has an offer to switch.
    private StandingSwitches?[]? switches;

    public required Batch Batch { get; init; }

    /// <summary>The study's period.</summary>
    public required int Period { get; init; }

    /// <summary>Its place among the periods that the bids and the results cover.</summary>
    public int Index { get; init; }

    /// <summary>By run. It has one entry if all runs share their auction.</summary>
    public required GridOffer[] Offers { get; init; }

    /// <summary>Likewise. It is null without a network.</summary>
    public NetworkTerms[]? Network { get; init; }

    /// <summary>The same period's day-ahead auctions, from whose prices the search starts.</summary>
    public PeriodAuctions? DayAhead { get; init; }

    public Auctioneer Auctioneer => auctioneer;

    public AuctionRound Round => round;

    public int Runs => Offers.Length;

    private Clearing[] Clearings => field ??= new Clearing[Runs];

    private NetworkClearing?[] NetworkClearings => field ??= new NetworkClearing?[Network is null ? 1 : Runs];

    public StandingSwitches SwitchesIn(int run) => switches?[run % Runs] ?? StandingSwitches.None;

    /// <summary>The same, to be changed.</summary>
    public StandingSwitches OpenToSwitches(int run) =>
        (switches ??= new StandingSwitches?[Runs])[run] ??= auctioneer.Pool.NewAuction();

    /// <summary>The outcome of the same period's day-ahead auction, if these are in real time.</summary>
    public Clearing DayAheadClearingOf(int run) => DayAhead?.Clearings[run % DayAhead.Runs] ?? default;

    public ref readonly AuctionResult ResultOf(int run, int participant) =>
        ref awards[participant].Results[(Index * Runs) + (run % Runs)];

    /// <summary>By run.</summary>
    public ReadOnlyMemory<AuctionResult> ResultsOf(int participant) =>
        awards[participant].Results.AsMemory(Index * Runs, Runs);

    /// <summary>Puts a run's bids and switches into the round.</summary>
    public void Select(int run)
    {
        auctioneer.Select(Index, run);
        round.Switches = SwitchesIn(run);
    }

    /// <summary>Clears a run's auction without keeping the outcome, which the round holds until the next.</summary>
    public Clearing Try(int run)
    {
        Select(run);
        round.Period = Period;
        round.Grid = Offers[run];
        round.Network = Network?[run % Network.Length];
        round.ReserveRequirement = setup.Market.ReserveRequirement[Period];

        // The search starts from this auction's last prices, or else from the day-ahead ones.
        round.WarmStart = switches?[run] is not null ? Clearings[run] : DayAheadClearingOf(run);
        var clearing = auctioneer.Clear();

        // An island's flows lie far from the expected ones, and no grid makes up the losses that the model then misses.
        for (var attempt = 0; round.Grid.IsOut && attempt < IslandLinearisations; attempt++)
        {
            if (
                round.NetworkClearing is { Terms: var terms, Dispatch: var dispatch }
                && terms.Model.Connections.Equations.IsAc
            )
            {
                round.Network = terms with
                {
                    Model = new LinearNetwork(terms.Model.Connections, terms.LoadScale, dispatch),
                };
                clearing = auctioneer.Clear();
            }
        }

        return clearing;
    }

    /// <summary>Checks and keeps the outcome that the round holds.</summary>
    public ClearedAuction Keep(int run, Clearing clearing)
    {
        auctioneer.KeepAwards();
        var results = round.Results;
        MarketCheck.Auction(
            setup,
            Batch.FirstRun + run,
            Period,
            round.IsRealTime ? "real-time" : "day-ahead",
            clearing,
            results,
            round.NetworkClearing?.Demand ?? 0,
            Offers[run].IsOut
        );
        Clearings[run] = clearing;
        NetworkClearings[run % NetworkClearings.Length] = round.NetworkClearing;
        var index = (Index * Runs) + run;
        for (var i = 0; i < results.Length; i++)
        {
            ref var own = ref awards[i].Results[index];
            ProcessorCache.FetchNext(in own);
            own = results[i];
        }

        return new ClearedAuction(clearing, Offers[run], results) { Network = round.NetworkClearing };
    }

    public ClearedAuction Clear(int run) => Keep(run, Try(run));

    /// <summary>A run's outcome, with its participants' results gathered into a buffer.</summary>
    public ClearedAuction Kept(int run, AuctionResult[] buffer)
    {
        var index = (Index * Runs) + (run % Runs);
        for (var i = 0; i < buffer.Length; i++)
        {
            ref var own = ref awards[i].Results[index];
            ProcessorCache.FetchNext(in own);
            buffer[i] = own;
        }

        return new ClearedAuction(Clearings[run % Runs], Offers[run % Runs], buffer)
        {
            Network = NetworkClearings[run % NetworkClearings.Length],
        };
    }

    /// <summary>Eq. (C6), once no more switches are taken.</summary>
    public void FindMakeWholePayments()
    {
        for (var run = 0; run < switches?.Length; run++)
        {
            foreach (var taken in SwitchesIn(run).All)
            {
                if (!taken.Offer.IsRequired)
                {
                    taken.MakeWhole = MakeWholeFor(taken, run);
                }
            }
        }
    }

    private double MakeWholeFor(TakenSwitch taken, int run)
    {
        auctioneer.Select(Index, run);
        ref readonly var result = ref ResultOf(run, taken.Participant);
        var firstBid = taken.RequiredBid is { } required ? required : auctioneer.FirstBidOf(taken.Participant);
        var revenue =
            (result.EnergyPrice.GetValueOrDefault() * result.Award.Energy)
            + (result.ReservePrice * result.Award.Reserve);
        var surplus = revenue - BidValue.Cost(taken.Offer.Blocks, taken.Awards) - taken.Offer.FixedCost;
        var payment = Math.Max(0, BidValue.BestSurplus(firstBid, result) - surplus);
        SwitchCheck.MakeWhole(setup, Batch.FirstRun + run, Period, firstBid, taken, result, payment);
        return payment;
    }
}
