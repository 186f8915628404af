using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Planning;

/// <summary>A microgrid's plan for one or more whole days, by period.</summary>
/// <param name="Assets">In the scenario's order.</param>
/// <param name="Energy">Net MW sold.</param>
/// <param name="Reserve">MW held.</param>
/// <param name="Unserved">MW shed.</param>
/// <param name="MarginalValues">The marginal value of energy and of reserve at its connection.</param>
/// <param name="Curves">Where the day-ahead bid is to differ from the planned dispatch, what it is to be.</param>
/// <param name="Days">Each day's totals.</param>
internal sealed record Plan(
    AssetPlan[] Assets,
    double[] Energy,
    double[] Reserve,
    double[] Unserved,
    Prices MarginalValues,
    BidCurve?[] Curves,
    PlanTotals[] Days
)
{
    // Fewer MWh of lost load than this are rounding.
    private const double NegligibleEnergy = 1e-6;

    /// <summary>The marginal value of a MWh on its own side of a transformer. It is empty if it has none.</summary>
    public double[] BusValues { get; init; } = [];

    /// <summary>The same for a MWh of heat. It is empty if it has no heat.</summary>
    public double[] HeatValues { get; init; } = [];

    /// <summary>The local prices that it expects.</summary>
    public Prices ExpectedPrices { get; init; } = new([], []);

    /// <summary>The further MW that it could import, within its connection and its share of the feeder.</summary>
    public double[] SpareImport { get; init; } = [];

    /// <summary>For each asset, see <see cref="ScarcityRisk"/>. It is empty where no store is at risk.</summary>
    public double[][] NeededEnergy { get; init; } = [];

    public IslandSupply IslandSupply { get; init; } = IslandSupply.None;

    /// <summary>By period. An entry is null unless that day's plan is robust.</summary>
    public RobustTerms?[] Robust { get; init; } = [];

    /// <summary>By period. It is empty unless rehearsals have shown that a hedge pays.</summary>
    public Hedge[] Hedges { get; init; } = [];

    /// <summary>By period, what pre-dispatch told it of its bus. It is empty if there was nothing to tell.</summary>
    public BusOutlook[] Buses { get; init; } = [];

    /// <summary>The net MW that it means to sell day-ahead, if prices are as expected.</summary>
    public IEnumerable<double> DayAheadEnergy => Enumerable.Range(0, Energy.Length).Select(DayAheadEnergyIn);

    public double Profit() => Days.Sum(day => day.Profit);

    /// <summary>Its highest import in MW, from one period up to another, as far as it has been planned.</summary>
    public double PeakImport(int first, int end) => Math.Max(0, -Energy.Take(first..end).DefaultIfEmpty().Min());

    /// <summary>The net MW that the operator expects it to sell: its indicative position, or else its plan's.</summary>
    public double ExpectedEnergyIn(int period) => Buses.Length > 0 ? Buses[period].Position : Energy[period];

    public double DayAheadEnergyIn(int period) =>
        (Curves[period]?.Expected ?? Energy[period]) + Hedges.ElementAtOrDefault(period).Energy;

    /// <summary>
    /// What the user should know: a gap that is too wide, its strategy's first warning, a broken rule, and lost load.
    /// </summary>
    public IEnumerable<string> Warnings(string microgrid, SolverSettings solver)
    {
        if (solver.WarningFor($"The plan of '{microgrid}'", Days.Max(day => day.Gap)) is { } wideGap)
        {
            yield return wideGap;
        }

        var warned = Array.FindIndex(Days, day => day.Warning is not null);
        if (warned >= 0)
        {
            yield return $"For '{microgrid}' on day {warned}, {Days[warned].Warning}.";
        }

        if (Array.TrueForAll(Days, day => day.ChangesNothing is not null))
        {
            yield return $"The strategy of '{microgrid}' changes nothing, so it bids as a deterministic one does: "
                + $"{Days[0].ChangesNothing}.";
        }

        var broken = Array.FindIndex(Days, day => day.BrokenRule is not null);
        if (broken >= 0)
        {
            yield return $"The plan of '{microgrid}' breaks a rule, first on day {broken}: {Days[broken].BrokenRule}.";
        }

        foreach (var asset in Days.SelectMany(day => day.Undelivered).GroupBy(each => each.Key, each => each.Value))
        {
            if (asset.Sum() > NegligibleEnergy)
            {
                yield return $"In the plan of '{microgrid}', '{asset.Key}' goes without "
                    + $"{Math.Round(asset.Sum(), 6).Show()} MWh that it needs, which is priced as lost load.";
            }
        }

        var lost = Days.Sum(day => day.LostShiftedEnergy);
        if (lost > NegligibleEnergy)
        {
            yield return $"The plan of '{microgrid}' never makes up {Math.Round(lost, 6).Show()} "
                + "MWh of shifted load, which is priced as shed.";
        }
    }

    /// <summary>This plan, followed by that for the next days.</summary>
    public Plan Then(Plan next) =>
        new(
            [.. Assets.Zip(next.Assets, (first, second) => first.Then(second))],
            [.. Energy, .. next.Energy],
            [.. Reserve, .. next.Reserve],
            [.. Unserved, .. next.Unserved],
            MarginalValues.Then(next.MarginalValues),
            [.. Curves, .. next.Curves],
            [.. Days, .. next.Days]
        )
        {
            BusValues = [.. BusValues, .. next.BusValues],
            HeatValues = [.. HeatValues, .. next.HeatValues],
            ExpectedPrices = ExpectedPrices.Then(next.ExpectedPrices),
            SpareImport = [.. SpareImport, .. next.SpareImport],
            IslandSupply = IslandSupply.Then(next.IslandSupply),
            Buses = [.. Buses, .. next.Buses],
            Robust = [.. Robust, .. next.Robust],
            NeededEnergy = [.. NeededEnergy.Zip(next.NeededEnergy, (first, second) => (double[])[.. first, .. second])],
        };
}
