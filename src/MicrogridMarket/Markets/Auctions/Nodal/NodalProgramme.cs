using MicrogridMarket.Networks;

namespace MicrogridMarket.Markets;

/// <summary>
/// Solves the auction on a network in full: eq. (A1) to (A4), with the balance (N7) and the limits (N8). It begins with
/// no limit, and takes in those that the awards break.
/// </summary>
internal sealed class NodalProgramme
{
    // Amounts are exact to this many MW, plus this share of the volume.
    private const double Tolerance = 1e-8;
    private const double RelativeRounding = 1e-13;

    // An imbalance costs this many times the dearest of a bid and a violation, so it is the very last resort.
    private const double ImbalanceFactor = 10;

    // A limit with a lower price than this does not bind.
    private const double NegligiblePrice = 1e-7;

    // The book opens with these entries. The grid's come first, since they end most moves of the prices.
    private const int NotImported = 0;
    private const int Exported = 1;
    private const int Shortfall = 2;
    private const int Deficit = 3;
    private const int Surplus = 4;
    private const int FirstBlock = 5;

    private readonly MarketRules rules;
    private readonly NodalBook book = new();
    private readonly NodalSearch search;
    private readonly NodalTies ties;
    private readonly Predicate<int> isTakenIn;

    // The limits that have rows, each with the entry by which it gives way.
    private readonly List<(int Limit, int Entry)> limits = [];

    // By place, the MW of its buy blocks.
    private double[] demands = [];

    // The bids' blocks, in the order of the book.
    private readonly List<(int Participant, int Block)> blocks = [];

    private NetworkTerms terms;
    private double volume;
    private double importLimit;

    public NodalProgramme(MarketRules rules)
    {
        this.rules = rules;
        search = new NodalSearch(book);
        ties = new NodalTies(book, rules);
        isTakenIn = limit => limits.Exists(each => each.Limit == limit);
    }

    private Connections Connections => terms.Model.Connections;

    /// <summary>Per MWh that the linear model needs at the slack bus, or has left over, beyond all bids.</summary>
    public static double ImbalancePrice(MarketRules rules, double violationPrice) =>
        ImbalanceFactor * Math.Max(violationPrice, rules.PriceScale);

    public Clearing Clear(AuctionRound round, NetworkTerms network)
    {
        terms = network;
        blocks.Clear();
        for (var i = 0; i < round.Participants; i++)
        {
            var count = round.BidOf(i).Length;
            for (var k = 0; k < count; k++)
            {
                blocks.Add((i, k));
            }
        }

        return Solve(round, mayTakeInLimits: false) ?? SolveInOrderOfContent(round);
    }

    /// <summary>
    /// Under limits, several sets of prices may support the awards, and the one that is chosen then depends on
    /// the search's path. Sorted by what they say, the blocks give the same path in whatever order they came.
    /// </summary>
    private Clearing SolveInOrderOfContent(AuctionRound round)
    {
        (int, double, double, int, double) ContentOf((int Participant, int Block) each)
        {
            var block = round.BidOf(each.Participant)[each.Block];
            return (
                Connections.PlaceOf[each.Participant],
                block.Price,
                block.ReservePrice,
                Priorities.Of(block),
                block.Quantity
            );
        }

        blocks.Sort((one, other) => ContentOf(one).CompareTo(ContentOf(other)));
        return Solve(round, mayTakeInLimits: true)!.Value;
    }

    /// <summary>It is null if the awards break a limit that it may not take in.</summary>
    private Clearing? Solve(AuctionRound round, bool mayTakeInLimits)
    {
        FillBook(round);
        var grid = round.Grid;
        var demand = Needed(terms.Model.Balance) - importLimit;
        search.Begin(
            Auction.FirstGuess(grid, round.WarmStart),
            grid.ReservePrice ?? 0,
            demand,
            book.Entries[Shortfall].Size
        );
        double[] dispatch;
        double reservePrice;
        do
        {
            search.Run(Tolerance + (RelativeRounding * volume));

            // Ties are shared at the final prices, so that the awards do not depend on where the search ended.
            search.ApplyPriceRule();
            reservePrice = ties.LowestReservePrice(search.PlacePrices, search.Prices[NodalBook.ReserveRow]);
            ties.ShareProRata(search.PlacePrices, reservePrice);
            dispatch = Dispatch();
        } while (TakeInBrokenLimits(dispatch) && mayTakeInLimits);

        if (limits.Count > 0 && !mayTakeInLimits)
        {
            return null;
        }

        var imbalance = AwardOf(Deficit).Energy + AwardOf(Surplus).Energy;
        var energyPrice = search.Prices[NodalBook.EnergyRow];
        var netImport = importLimit + AwardOf(NotImported).Energy + AwardOf(Exported).Energy;
        var clearing = new Clearing(
            EnergyPrice: imbalance == 0 ? energyPrice : rules.Clip(energyPrice),
            ReservePrice: reservePrice,
            GridImport: Math.Abs(netImport) > Block.Tolerance ? netImport : 0,
            GridReserve: 0 - AwardOf(NotImported).Reserve - AwardOf(Exported).Reserve,
            ReserveShortfall: AwardOf(Shortfall).Reserve
        );
        var index = FirstBlock;
        foreach (var (participant, block) in blocks)
        {
            round.BlockAwardsOf(participant)[block] = AwardOf(index++);
        }

        round.NetworkClearing = new NetworkClearing(terms, dispatch, LimitPrices(), imbalance, CostToNetwork(index));
        return clearing;
    }

    private void FillBook(AuctionRound round)
    {
        var grid = round.Grid;
        book.Open(terms.Model.Balance.ByPlace);
        limits.Clear();
        if (demands.Length != book.Places)
        {
            demands = new double[book.Places];
        }

        Array.Clear(demands);
        volume = 0;

        // The grid starts at full import, as in the plain auction. Sizes of 1 stand in until the volume is known.
        var atSlack = book.OnlyIn(NodalBook.EnergyRow);
        var imbalancePrice = ImbalancePrice(rules, terms.ViolationPrice);
        var requirement = round.ReserveRequirement > Block.Tolerance ? round.ReserveRequirement : 0;
        Add(atSlack, -1, grid.ImportPrice, grid.ReservePrice ?? Block.None, Priorities.Grid);
        Add(atSlack, -1, grid.ExportPrice, grid.ReservePrice ?? Block.None, Priorities.Grid);
        Add(atSlack, requirement, Block.None, rules.ReserveShortagePrice, Priorities.Shortfall);
        Add(atSlack, 1, imbalancePrice, Block.None, Priorities.Shortfall);
        Add(atSlack, -1, -imbalancePrice, Block.None, Priorities.Shortfall);
        foreach (var (participant, k) in blocks)
        {
            var place = Connections.PlaceOf[participant];
            ref readonly var block = ref round.BidOf(participant)[k];
            var size = block.Quantity > Block.Tolerance ? block.Quantity : 0;
            Add(place, size, block.Price, block.ReservePrice, Priorities.Of(block));
            demands[place] += block.IsBuy ? size : 0;
        }

        // The network's loads are firm. Their MW are in the rows already, so these entries only curtail them.
        for (var place = Connections.FirstLoad; place < book.Places; place++)
        {
            var load = terms.LoadScale * Connections.LoadAt(place);
            Add(place, load, load > 0 ? rules.PriceCap : rules.PriceFloor, Block.None, Priorities.FirmBuy);
        }

        var reach = volume + Reach(terms.Model.Balance);
        importLimit = grid.ImportLimit > Block.Tolerance ? Math.Min(grid.ImportLimit, reach) : 0;
        book.Entries[NotImported].Size = importLimit;
        book.Entries[Exported].Size = grid.ExportLimit > Block.Tolerance ? Math.Min(grid.ExportLimit, reach) : 0;
        book.Entries[Deficit].Size = reach;
        book.Entries[Surplus].Size = reach;
    }

    private int Add(int place, double size, double energyPrice, double reservePrice, int priority)
    {
        var index = book.Add(place, size, energyPrice, reservePrice, priority);
        ties.Nudge(index);
        volume += Math.Abs(size);
        return index;
    }

    /// <summary>What the entries must supply in a row, with all buy blocks as fixed demands.</summary>
    private double Needed(LinearRow row)
    {
        var needed = row.Needed(terms.LoadScale);
        for (var place = 0; place < Connections.FirstLoad; place++)
        {
            needed += row.ByPlace[place] * demands[place];
        }

        return needed;
    }

    /// <summary>More MW than a row can be short of, or have to spare.</summary>
    private double Reach(LinearRow row)
    {
        var reach = 1 + Math.Abs(Needed(row));
        var byPlace = row.ByPlace;
        foreach (ref readonly var entry in book.Entries)
        {
            reach += entry.Place < byPlace.Length ? entry.Size * Math.Abs(byPlace[entry.Place]) : 0;
        }

        return reach;
    }

    private double[] Dispatch()
    {
        var dispatch = new double[book.Places];
        for (var index = FirstBlock; index < book.Count && book.Entries[index].Place < dispatch.Length; index++)
        {
            dispatch[book.Entries[index].Place] += AwardOf(index).Energy;
        }

        return dispatch;
    }

    private bool TakeInBrokenLimits(double[] dispatch)
    {
        var broken = terms.Model.BrokenLimits(terms.LoadScale, dispatch, isTakenIn);
        foreach (var limit in broken)
        {
            // One entry takes up the room that the limit has to spare, and another lets it give way.
            var row = terms.Model.RowOf(limit);
            var reach = Reach(row);
            book.Rows.Add(row.ByPlace);
            search.AddRow(Needed(row), -reach, price: 0);
            var index = book.Add(
                book.OnlyIn(book.Rows.Count - 1),
                reach,
                terms.ViolationPrice,
                Block.None,
                Priorities.Shortfall
            );
            ties.Nudge(index);
            limits.Add((limit, index));
        }

        return broken.Length > 0;
    }

    private Award AwardOf(int index)
    {
        ref var entry = ref book.Entries[index];
        var bought = Priorities.IsBuy(entry.Priority) && entry.Place < Connections.FirstLoad ? 1 : 0;
        var size = entry.Sign * entry.Size;
        return new Award((entry.Shares[Uses.Energy] - bought) * size, entry.Shares[Uses.Reserve] * size);
    }

    private LimitPrice[] LimitPrices()
    {
        List<LimitPrice>? binding = null;
        for (var k = 0; k < limits.Count; k++)
        {
            var limit = new LimitPrice(
                limits[k].Limit,
                search.Prices[NodalBook.ReserveRow + 1 + k],
                AwardOf(limits[k].Entry).Energy
            );
            if (limit.Price > NegligiblePrice || limit.Excess > 0)
            {
                (binding ??= []).Add(limit);
            }
        }

        return binding is null ? [] : [.. binding];
    }

    /// <param name="firstOwn">The first entry after the participants' blocks.</param>
    private double CostToNetwork(int firstOwn)
    {
        double CostOf(int index)
        {
            ref var entry = ref book.Entries[index];
            return entry.Shares[Uses.Energy] * entry.Size * entry.EnergyCost;
        }

        var cost = CostOf(Deficit) + CostOf(Surplus);
        for (var index = firstOwn; index < book.Count; index++)
        {
            cost += CostOf(index);
        }

        return cost;
    }
}
