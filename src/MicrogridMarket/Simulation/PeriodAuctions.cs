using MicrogridMarket.Checking;
using MicrogridMarket.Markets;
using MicrogridMarket.Networks;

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

    // By run, and then by participant. A run's entry is null until it has an offer to switch.
    private TakenSwitch?[]?[]? switches;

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

    /// <summary>For each participant, the offer that stands in place of its bid in a run, if any.</summary>
    public TakenSwitch?[] SwitchesOf(int run) =>
        (switches ??= new TakenSwitch?[]?[Runs])[run] ??= new TakenSwitch?[round.Participants];

    public TakenSwitch? SwitchOf(int run, int participant) => switches?[run % Runs]?[participant];

    /// <summary>The outcome of the same period's day-ahead auction, if these are in real time.</summary>
    public Clearing DayAheadClearingOf(int run) => DayAhead?.Clearings[run % DayAhead.Runs] ?? default;

    /// <summary>Per hour.</summary>
    public double MakeWholeOf(int run, int participant) => SwitchOf(run, participant)?.MakeWhole ?? 0;

    public ref readonly AuctionResult ResultOf(int run, int participant) =>
        ref awards[participant].Results[(Index * Runs) + (run % Runs)];

    /// <summary>Puts a run's bids and switches into the round.</summary>
    public void Select(int run)
    {
        auctioneer.Select(Index, run);
        if (switches?[run] is { } taken)
        {
            taken.CopyTo(round.Switches, 0);
        }
        else if (switches is not null)
        {
            Array.Clear(round.Switches);
        }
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
        auctioneer.KeepAwards();
        Clearings[run] = clearing;
        NetworkClearings[run % NetworkClearings.Length] = round.NetworkClearing;
        for (var i = 0; i < results.Length; i++)
        {
            awards[i].Results[(Index * Runs) + run] = results[i];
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
            buffer[i] = awards[i].Results[index];
        }

        return new ClearedAuction(Clearings[run % Runs], Offers[run % Runs], buffer)
        {
            Network = NetworkClearings[run % NetworkClearings.Length],
        };
    }

    /// <summary>Eq. (C6), once no more switches are taken. It leaves the round with the first bids.</summary>
    public void FindMakeWholePayments()
    {
        foreach (var (run, taken) in (switches ?? []).Index())
        {
            auctioneer.Select(Index, run);
            foreach (var each in (taken ?? []).OfType<TakenSwitch>().Where(each => !each.Offer.IsRequired))
            {
                var result = ResultOf(run, each.Participant);
                var firstBid = each.RequiredBid ?? auctioneer.FirstBidOf(each.Participant);
                var revenue =
                    (result.EnergyPrice.GetValueOrDefault() * result.Award.Energy)
                    + (result.ReservePrice * result.Award.Reserve);
                var surplus = revenue - BidValue.Cost(each.Offer.Blocks, each.Awards) - each.Offer.FixedCost;
                var payment = Math.Max(0, BidValue.BestSurplus(firstBid, result) - surplus);
                SwitchCheck.MakeWhole(setup, Batch.FirstRun + run, Period, firstBid, each, result, payment);
                each.MakeWhole = payment;
            }
        }

        Array.Clear(round.Switches);
    }
}
