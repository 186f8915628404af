namespace MicrogridMarket.Markets;

/// <summary>An auction that has cleared.</summary>
public readonly ref struct ClearedAuction
{
    internal ClearedAuction(Clearing clearing, GridOffer grid, ReadOnlySpan<AuctionResult> results)
    {
        Clearing = clearing;
        Grid = grid;
        Results = results;
    }

    /// <summary>Its reference prices, and its exchange with the grid.</summary>
    public Clearing Clearing { get; }

    /// <summary>What the grid offered.</summary>
    public GridOffer Grid { get; }

    /// <summary>Each participant's award and prices.</summary>
    public ReadOnlySpan<AuctionResult> Results { get; }

    /// <summary>It is null without a network.</summary>
    internal NetworkClearing? Network { get; init; }
}

/// <summary>One period of one run, when both of its auctions have cleared.</summary>
public readonly ref struct SettlementPeriod
{
    internal SettlementPeriod(MarketSetup setup, int period, ClearedAuction dayAhead, ClearedAuction realTime)
    {
        Period = period;
        Hours = setup.Timeline.Hours;
        Rules = setup.Market;
        DayAhead = dayAhead;
        RealTime = realTime;
    }

    /// <summary>The study's period, from 0.</summary>
    public int Period { get; }

    /// <summary>Its length.</summary>
    public double Hours { get; }

    /// <summary>The market's rules.</summary>
    public MarketRules Rules { get; }

    /// <summary>The day-ahead auction, whose awards are financial.</summary>
    public ClearedAuction DayAhead { get; }

    /// <summary>The real-time auction, whose awards are delivered.</summary>
    public ClearedAuction RealTime { get; }

    /// <summary>
    /// What the operator pays the grid, per hour, under any design. The grid settles twice at its own prices.
    /// </summary>
    public double GridPayment =>
        PhysicalGridCost + DayAhead.Grid.CostOf(DayAhead.Clearing) - RealTime.Grid.CostOf(DayAhead.Clearing);

    /// <summary>
    /// The physical exchange at real-time prices and fees, less the reserve sold to the grid, per hour.
    /// </summary>
    internal double PhysicalGridCost =>
        RealTime.Grid.CostOf(RealTime.Clearing)
        - (RealTime.Grid.ReservePrice.GetValueOrDefault() * RealTime.Clearing.GridReserve);
}
