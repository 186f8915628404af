using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;

namespace MicrogridMarket.Assets;

/// <summary>
/// A load whose customers offer to cut or raise it: Rezaei et al. (2018), eq. 24 to 27, and Ma et al. (2015).
/// </summary>
public sealed record DemandResponse : Asset
{
    // A forecast that lies exactly on a threshold must pass it, in spite of rounding.
    private const double ThresholdTolerance = 1e-12;

    [Key(
        "The demand before any response. Retail revenue is earned on the demand after it.",
        Unit = "MW",
        Min = 0,
        Max = MaxQuantity
    )]
    public required UncertainSeries Power { get; init; }

    [Key(
        "Offers to cut the load. The cheapest are used first, and together they never exceed the demand.",
        Default = "none"
    )]
    public IReadOnlyList<ResponseOffer> Cuts { get; init; } = [];

    [Key("Offers to raise the load.", Default = "none")]
    public IReadOnlyList<ResponseOffer> Increases { get; init; } = [];

    [Key("1 in the periods in which it may be cut, and 0 in the others.", Min = 0, Max = 1)]
    public Series CutPeriods { get; init; } = 1;

    [Key("The same for increases.", Min = 0, Max = 1)]
    public Series IncreasePeriods { get; init; } = 1;

    [Key(
        "It may be cut only where its forecast is at least this multiple of the day's highest.",
        Min = 0,
        Max = 1,
        Default = "anywhere"
    )]
    public double? PeakThreshold { get; init; }

    [Key(
        "It may be raised only where its forecast is at most this multiple of the day's lowest.",
        Min = 1,
        Default = "anywhere"
    )]
    public double? ValleyThreshold { get; init; }

    [Key("The most reserve, held on cuts that are not used.", Unit = "MW", Min = 0)]
    public double MaxReserve { get; init; }

    [Key("The cost of holding reserve.", Unit = "per MW per hour", Min = 0)]
    public double ReserveCost { get; init; }

    [Key("Paid in each day's first period, whether or not anything is called.", Unit = "a day", Min = 0)]
    public double CapacityCharge { get; init; }

    [Key(
        "Paid on the part of it that is not served. The cheapest load is shed first.",
        Unit = "per MWh",
        Min = 0,
        Default = "its microgrid's"
    )]
    public double? ValueOfLostLoad { get; init; }

    internal override double? LostLoadValue => ValueOfLostLoad;

    public override AssetInput Input => AssetInput.OfDemand(InputRole.Load, Power);

    public override double Size => Power.Forecast.Values.Max();

    internal override double FirmOutput(double input) => Math.Min(0, Cuts.Sum(cut => cut.Quantity) - input);

    public override AssetFormulation Formulate(FormulationContext context) =>
        new DemandResponseFormulation(this, context);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) =>
        new DemandResponseOperator(this, plan, context);

    public override AssetRule CreateRule(CheckContext context) => new DemandResponseRule(this, context);

    public override IEnumerable<KeyProblem> Validate()
    {
        const string ZeroOrOne = "must be 1 or 0 in each period";
        if (Cuts.Count + Increases.Count == 0)
        {
            yield return new("cuts", "give cuts or increases; a load without either is of type load");
        }

        if (CutPeriods.Values.Any(value => value is not (0 or 1)))
        {
            yield return new("cut_periods", ZeroOrOne);
        }

        if (IncreasePeriods.Values.Any(value => value is not (0 or 1)))
        {
            yield return new("increase_periods", ZeroOrOne);
        }
    }

    /// <summary>The offers that may be called in each period of a horizon, cheapest first.</summary>
    internal (ResponseOffer[] Cuts, ResponseOffer[] Increases)[] OpenOffers(Horizon horizon)
    {
        ResponseOffer[] cuts = [.. Cuts.OrderBy(offer => offer.Price)];
        ResponseOffer[] increases = [.. Increases.OrderBy(offer => offer.Price)];
        var open = new List<(ResponseOffer[], ResponseOffer[])>();

        // The thresholds follow from the whole day, even where the horizon has only a part of it.
        foreach (var day in horizon.Timeline.Days.Where(day => day.End > horizon.First && day.First < horizon.End))
        {
            var forecast = Power.Forecast.Over(day);
            var peak = PeakThreshold * forecast.Max() * (1 - ThresholdTolerance);
            var valley = ValleyThreshold * forecast.Min() * (1 + ThresholdTolerance);
            for (var t = Math.Max(0, horizon.First - day.First); t < Math.Min(day.Count, horizon.End - day.First); t++)
            {
                var barsCuts = CutPeriods[day.First + t] == 0 || forecast[t] < peak;
                var barsIncreases = IncreasePeriods[day.First + t] == 0 || forecast[t] > valley;
                open.Add((barsCuts ? [] : cuts, barsIncreases ? [] : increases));
            }
        }

        return [.. open];
    }
}

/// <summary>One step of an offer to cut or raise a load.</summary>
public sealed record ResponseOffer : ScenarioPart
{
    [Key("The size of this step alone.", Unit = "MW", Min = 0, Max = Asset.MaxQuantity)]
    public required double Quantity { get; init; }

    [Key("What the microgrid pays its customers for it.", Unit = "per MWh", Min = 0)]
    public required double Price { get; init; }
}
