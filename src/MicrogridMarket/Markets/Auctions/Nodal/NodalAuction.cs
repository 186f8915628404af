namespace MicrogridMarket.Markets;

/// <summary>
/// Clears an auction on a network, with a price at each place. Scaled by their delivery factors, all blocks stand at
/// the slack bus, and the plain <see cref="Auction"/> clears them. Where that is not exact, the
/// <see cref="NodalProgramme"/> does: if a limit binds, if the network's loads are curtailed, or if reserve is wanted,
/// which losses do not scale.
/// </summary>
internal sealed class NodalAuction(MarketRules rules)
{
    // Near a voltage collapse a delivery factor can fall below this, and is then no fit scale.
    private const double LeastFactor = 0.1;

    private static readonly Predicate<int> NoLimit = _ => false;

    private readonly Auction auction = new(rules);
    private readonly NodalProgramme programme = new(rules);
    private Block[] scaled = [];

    public Clearing Clear(AuctionRound round, NetworkTerms terms)
    {
        var clearing = ClearAtSlackBus(round, terms) ?? programme.Clear(round, terms);
        var limits = round.NetworkClearing!.Limits;
        for (var i = 0; i < round.Participants; i++)
        {
            var total = default(Award);
            foreach (var award in round.BlockAwardsOf(i))
            {
                total = new Award(total.Energy + award.Energy, total.Reserve + award.Reserve);
            }

            var place = terms.Model.Connections.PlaceOf[i];
            round.Results[i] = new AuctionResult
            {
                Award = total,
                EnergyPrice = clearing.EnergyPrice is { } price ? terms.Model.PriceAt(place, price, limits) : null,
                ReservePrice = clearing.ReservePrice,
            };
        }

        return clearing;
    }

    /// <summary>It is null if the plain auction does not give the answer.</summary>
    private Clearing? ClearAtSlackBus(AuctionRound round, NetworkTerms terms)
    {
        var connections = terms.Model.Connections;
        var factors = terms.Model.Balance.ByPlace;
        var ofMicrogrids = factors.AsSpan(0, connections.FirstLoad);
        var wantsReserve = round.ReserveRequirement > Block.Tolerance || round.Grid.ReservePrice is not null;
        if ((wantsReserve && ofMicrogrids.ContainsAnyExcept(1)) || factors.Min() < LeastFactor)
        {
            return null;
        }

        auction.Open();
        for (var i = 0; i < round.Participants; i++)
        {
            auction.Add(Scaled(round.BidOf(i), factors[connections.PlaceOf[i]]));
        }

        var needed = terms.Model.Balance.Needed(terms.LoadScale);
        var hasDemand = Math.Abs(needed) > Block.Tolerance;
        var demand = new Block(
            needed > 0,
            Math.Abs(needed),
            needed > 0 ? rules.PriceCap : rules.PriceFloor,
            Block.None,
            IsFirm: true
        );
        auction.Add(hasDemand ? [demand] : []);
        var clearing = auction.Clear(round.Grid, round.ReserveRequirement, round.WarmStart);
        var dispatch = new double[factors.Length];
        var first = 0;
        for (var i = 0; i < round.Participants; i++)
        {
            var place = connections.PlaceOf[i];
            var awards = round.BlockAwardsOf(i);
            auction.Collect(first, awards);
            first += awards.Length;
            foreach (ref var award in awards)
            {
                award = award with { Energy = award.Energy / factors[place] };
                dispatch[place] += award.Energy;
            }
        }

        var isMet = !hasDemand || auction.Collect(first).Energy == -needed;
        if (
            !isMet
            || WouldCurtail(terms, clearing)
            || terms.Model.BrokenLimits(terms.LoadScale, dispatch, NoLimit).Length > 0
        )
        {
            return null;
        }

        round.NetworkClearing = new NetworkClearing(terms, dispatch, Limits: [], Imbalance: 0, Cost: 0);
        return clearing;
    }

    /// <summary>Whether the price at one of the network's loads reaches the cap or the floor.</summary>
    private bool WouldCurtail(NetworkTerms terms, in Clearing clearing)
    {
        foreach (var factor in terms.Model.Balance.ByPlace.AsSpan(terms.Model.Connections.FirstLoad))
        {
            var price = factor * clearing.EnergyPrice;
            if (terms.LoadScale > 0 && (price is null || price >= rules.PriceCap || price <= rules.PriceFloor))
            {
                return true;
            }
        }

        return false;
    }

    private ReadOnlySpan<Block> Scaled(ReadOnlySpan<Block> bid, double factor)
    {
        if (scaled.Length < bid.Length)
        {
            scaled = new Block[2 * bid.Length];
        }

        for (var k = 0; k < bid.Length; k++)
        {
            scaled[k] = bid[k] with { Quantity = factor * bid[k].Quantity, Price = bid[k].Price / factor };
        }

        return scaled.AsSpan(0, bid.Length);
    }
}
