using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Markets;

/// <summary>The rules of the local market: the scenario's <c>market</c> key.</summary>
public sealed record MarketRules : ScenarioPart
{
    private const double MaxPrice = 1e9;
    private const double DefaultPriceCap = 5000;

    // The grid's reserve price may be this many times the price scale before the auction's whole numbers overflow.
    private const double ReservePriceHeadroom = 1000;

    // The tick, unless prices are so large that it must be a share of the price scale.
    private const double SmallestTick = 1e-4;
    private const double RelativeTick = 1e-10;

    // A carbon price of this much per kg was probably meant per tonne.
    private const double SuspectCarbonPrice = 5;

    [Key("How the market clears and settles.", Default = "`auction`")]
    public MarketDesign? Design { get; init; }

    [Key("Under the `community` design, how metered energy is priced.", Default = "`mid_market`")]
    public CommunityPricing? CommunityPricing { get; init; }

    [Key("Whether the operator pays a unit what its planned day, at the day-ahead prices, leaves of its costs.")]
    public bool MakeWhole { get; init; }

    [Key("The lowest energy price that a bid may name.", Unit = "per MWh", Min = -MaxPrice, Max = MaxPrice)]
    public double PriceFloor { get; init; } = -500;

    [Key("The highest energy price that a bid may name.", Unit = "per MWh", Min = 0, AboveMin = true, Max = MaxPrice)]
    public double PriceCap { get; init; } = DefaultPriceCap;

    [Key("The spinning reserve that the microgrids must hold between them.", Unit = "MW", Min = 0, Max = 1e6)]
    public Series ReserveRequirement { get; init; } = 0;

    [Key("The cost of falling short of the requirement.", Unit = "per MW per hour", Min = 0, Max = MaxPrice)]
    public double ReserveShortagePrice { get; init; } = 1000;

    [Key("Charged on the difference between a microgrid's real-time and day-ahead energy.", Unit = "per MWh", Min = 0)]
    public double DeviationPenalty { get; init; }

    [Key(
        "Paid on what a microgrid's own plant emits. Imports are taken to carry it in their price.",
        Unit = "per kg",
        Min = 0,
        Max = 1e6
    )]
    public double CarbonPrice { get; init; }

    [Key(
        "Whether units may start and stop off their plans, in both markets.",
        Default = "`responsive`; in version 1, `planned`"
    )]
    public Commitment? Commitment { get; init; }

    [Key(
        "How far pre-dispatch and plans see past the day's end.",
        Unit = "hours",
        Min = 0,
        Max = 168,
        Default = "24; in version 1, 0"
    )]
    public double? LookAheadHours { get; init; }

    [Key(
        "Above this cost, a plan lets a store with `cycle: study` miss its target state of charge.",
        Unit = "per MWh",
        Min = 0,
        Max = MaxPrice,
        Default = "90 % of the lowest cost of lost load, lost heat or required reserve"
    )]
    public double? StorageDeficitPrice { get; init; }

    [Key("Whether the operator finds indicative local prices before the microgrids plan.")]
    public bool Predispatch { get; init; } = true;

    [Key("The most rounds in any one stage of pre-dispatch, for each day that it sees.", Min = 2, Max = 10_000)]
    public int PredispatchRounds { get; init; } = 300;

    [Key("The number of blocks in which a quadratic cost is bid.", Min = 1, Max = 100)]
    public int BidSteps { get; init; } = 5;

    /// <summary>The size of the largest prices, which sets how finely the auction tells prices apart.</summary>
    internal double PriceScale =>
        Math.Max(Math.Max(PriceCap, -PriceFloor), Math.Max(ReserveShortagePrice, DefaultPriceCap));

    /// <summary>The highest reserve price of the grid's that the auction can count with.</summary>
    internal double MaxReservePrice => ReservePriceHeadroom * PriceScale;

    /// <summary>
    /// The price step that breaks a tie: too small to matter in accounts, yet well above the solver's noise.
    /// </summary>
    internal double Tick => Math.Max(SmallestTick, RelativeTick * PriceScale);

    internal bool IsResponsive => Commitment == Markets.Commitment.Responsive;

    internal bool HasLocalTrade => Design?.SeparateShares is null;

    internal MarketMechanism CreateMechanism() => (Design ?? new AuctionDesign()).CreateMechanism(this);

    internal double Clip(double price) =>
        price < PriceFloor ? PriceFloor
        : price > PriceCap ? PriceCap
        : price;

    public override IEnumerable<KeyProblem> Validate()
    {
        if (PriceFloor >= PriceCap)
        {
            yield return new("price_floor", $"must be below price_cap ({PriceCap.Show()})");
        }

        if (CommunityPricing is not null && Design is not CommunityDesign)
        {
            yield return new("community_pricing", "has no effect unless design is community") { IsWarning = true };
        }

        if (MakeWhole && Design is { KeepsAuctionsPlans: true })
        {
            yield return new("make_whole", "is worked out at the clearing prices, which this design does not pay")
            {
                IsWarning = true,
            };
        }

        if (CarbonPrice >= SuspectCarbonPrice)
        {
            yield return new(
                "carbon_price",
                $"is per kg; for {CarbonPrice.Show()} a tonne, write {(CarbonPrice / 1000).Show()}"
            )
            {
                IsWarning = true,
            };
        }
    }
}
