using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using static MicrogridMarket.Assets.Rounding;

namespace MicrogridMarket.Checking;

/// <summary>Checks what must hold across all microgrids.</summary>
internal static class MarketCheck
{
    /// <exception cref="ViolationException">A rule is broken.</exception>
    public static void Auction(MarketSetup setup, int run, int period, string market, in Clearing clearing, ReadOnlySpan<Award> awards)
{
var (energy, reserve) = (0.0, 0.0);
foreach (var award in awards)
{
energy += award.Energy;
reserve += award.Reserve;
}

var (result, grid, requirement) = (clearing, setup.Grid, setup.Market.ReserveRequirement[period]);
        var rule = Differs(-energy, result.GridImport) ? "the awards and the import do not balance"
            : Exceeds(result.GridImport, grid is null ? 0 : grid.ImportLimit ?? double.MaxValue) ? "the import exceeds import_limit"
            : Exceeds(result.GridReserve - result.GridImport, grid is null ? 0 : grid.ExportLimit ?? double.MaxValue) ? "export and reserve exceed export_limit"
            : result.GridReserve < 0 || (result.GridReserve > 0 && grid?.ReservePrice is null) ? "the grid does not buy this reserve"
            : result.ReserveShortfall < 0 || Exceeds(result.ReserveShortfall, requirement) ? "the shortfall is not between 0 and the requirement"
            : Differs(reserve + result.ReserveShortfall, requirement + result.GridReserve) ? "the reserve does not balance"
            : null;
        if (rule is not null)
        {
            throw ViolationException.At(run, setup.Timeline, period, $"the {market} auction", rule);
        }
    }

    /// <summary>The microgrids settle from their awards, and the operator from the feeder's flows. The two must agree.</summary>
    /// <exception cref="ViolationException">They do not.</exception>
    public static void Accounts(int run, double operatorSurplus, double gridRevenue, IEnumerable<Account> accounts)
    {
        var sum = operatorSurplus + gridRevenue;
var turnover = Math.Abs(operatorSurplus) + Math.Abs(gridRevenue);
foreach (var account in accounts)
{
            sum += account.DayAheadRevenue + account.RealTimeRevenue + account.ReserveRevenue - account.DeviationPenalty;
            turnover += Math.Abs(account.DayAheadRevenue) + Math.Abs(account.RealTimeRevenue) + Math.Abs(account.ReserveRevenue);
        }

        if (!(Math.Abs(sum) <= 1e-3 + (1e-7 * turnover)))
        {
            throw new ViolationException(
                $"The checker stopped the study in run {run}: the accounts of microgrids, grid and operator sum to {sum.Show()}, not to zero.");
        }
    }
}
