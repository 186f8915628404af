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
/// <param name="MarginalValues">What the plan takes energy and reserve to be worth at its connection.</param>
/// <param name="Curves">Where the day-ahead bid is to differ from the planned dispatch, what it is to be.</param>
/// <param name="Days">Each day's totals.</param>
internal sealed record Plan(AssetPlan[] Assets, double[] Energy, double[] Reserve, double[] Unserved, Prices MarginalValues, BidCurve?[] Curves, PlanTotals[] Days)
{
    /// <summary>What it takes a MWh on its own side of a transformer to be worth. Empty if it has none.</summary>
    public double[] BusValues { get; init; } = [];

    /// <summary>The same for a MWh of heat. Empty if it has no heat.</summary>
    public double[] HeatValues { get; init; } = [];

    /// <summary>The net MW that it means to sell day-ahead, if prices are as expected.</summary>
    public IEnumerable<double> DayAheadEnergy => Enumerable.Range(0, Energy.Length).Select(DayAheadEnergyIn);

    public double Profit() => Days.Sum(day => day.Profit);

    public double DayAheadEnergyIn(int period) => Curves[period]?.Expected ?? Energy[period];

    /// <summary>What the user should know about it: a gap that is too wide, its strategy's first warning, a broken rule, and load given up.</summary>
    public IEnumerable<string> Warnings(string microgrid, SolverSettings solver) => new[]
    {
        solver.WarningFor($"The plan of '{microgrid}'", Days.Max(day => day.Gap)),
        Array.FindIndex(Days, day => day.Warning is not null) is >= 0 and var first
            ? FormattableString.Invariant($"For '{microgrid}' on day {first}, {Days[first].Warning}.")
            : null,
        Array.FindIndex(Days, day => day.BrokenRule is not null) is >= 0 and var broken
            ? FormattableString.Invariant($"The plan of '{microgrid}' breaks a rule, first on day {broken}: {Days[broken].BrokenRule}.")
            : null,
        Days.Sum(day => day.LostShiftedEnergy) is > 1e-6 and var lost ? $"The plan of '{microgrid}' never makes up {Math.Round(lost, 6).Show()} MWh of shifted load, which is priced as shed." : null,
    }.OfType<string>();

    public Plan Then(Plan next) => new(
        [.. Assets.Zip(next.Assets, (first, second) => first.Then(second))],
        [.. Energy, .. next.Energy],
        [.. Reserve, .. next.Reserve],
        [.. Unserved, .. next.Unserved],
        new Prices([.. MarginalValues.Energy, .. next.MarginalValues.Energy], [.. MarginalValues.Reserve, .. next.MarginalValues.Reserve]),
        [.. Curves, .. next.Curves],
        [.. Days, .. next.Days])
    {
        BusValues = [.. BusValues, .. next.BusValues],
        HeatValues = [.. HeatValues, .. next.HeatValues],
    };
}
