using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using static MicrogridMarket.Assets.Rounding;

namespace MicrogridMarket.Checking;

/// <summary>Checks what must hold across all microgrids, under any market design.</summary>
internal static class MarketCheck
{
    // The accounts of a run may miss zero by this much money, plus this share of their turnover.
    private const double MoneyTolerance = 1e-3;
    private const double RelativeMoneyTolerance = 1e-7;

    /// <exception cref="ViolationException">A rule is broken.</exception>
    public static void Auction(
        MarketSetup setup,
        int run,
        int period,
        string market,
        in Clearing clearing,
        ReadOnlySpan<AuctionResult> results,
        double networkDemand = 0,
        bool isFeederOut = false
    )
    {
        var energy = -networkDemand;
        var reserve = 0.0;
        foreach (ref readonly var result in results)
        {
            energy += result.Award.Energy;
            reserve += result.Award.Reserve;
        }

        var grid = isFeederOut ? null : setup.Grid;
        var importLimit = grid is null ? 0 : grid.ImportLimit?[period] ?? double.MaxValue;
        var exportLimit = grid is null ? 0 : grid.ExportLimit?[period] ?? double.MaxValue;
        var requirement = setup.Market.ReserveRequirement[period];
        var (_, _, import, gridReserve, shortfall) = clearing;
        var rule =
            Differs(-energy, import) ? "the awards and the import do not balance"
            : Exceeds(import, importLimit) ? "the import exceeds import_limit"
            : Exceeds(gridReserve - import, exportLimit) ? "export and reserve exceed export_limit"
            : gridReserve < 0 || (gridReserve > 0 && grid?.ReservePrice is null) ? "the grid does not buy this reserve"
            : shortfall < 0 || Exceeds(shortfall, requirement) ? "the shortfall is not between 0 and the requirement"
            : Differs(reserve + shortfall, requirement + gridReserve) ? "the reserve does not balance"
            : setup.Market.Design?.SeparateShares is { } shares
                ? BrokenByShares(results, clearing, importLimit / shares, exportLimit / shares, requirement / shares)
            : null;
        if (rule is not null)
        {
            throw ViolationException.At(run, setup.Timeline, period, $"the {market} auction", rule);
        }
    }

    /// <summary>
    /// Money is neither made nor lost: what the microgrids, the grid and the operator receive is what the network's
    /// loads pay.
    /// </summary>
    /// <exception cref="ViolationException">It does not.</exception>
    public static void Accounts(
        int run,
        double operatorSurplus,
        double gridRevenue,
        IEnumerable<Account> accounts,
        double paidByLoads = 0
    )
    {
        var sum = operatorSurplus + gridRevenue - paidByLoads;
        var turnover = Math.Abs(operatorSurplus) + Math.Abs(gridRevenue);
        foreach (var account in accounts)
        {
            sum +=
                account.DayAheadRevenue + account.RealTimeRevenue + account.ReserveRevenue - account.DeviationPenalty;
            sum += account.MakeWhole;
            turnover +=
                Math.Abs(account.DayAheadRevenue)
                + Math.Abs(account.RealTimeRevenue)
                + Math.Abs(account.ReserveRevenue);
        }

        if (!(Math.Abs(sum) <= MoneyTolerance + (RelativeMoneyTolerance * turnover)))
        {
            throw new ViolationException(
                $"The checker stopped the study in run {run}: "
                    + $"the accounts of microgrids, grid and operator sum to {sum.Show()}, not to zero."
            );
        }
    }

    /// <summary>
    /// With no local trade, each microgrid keeps within its own share, and all its energy meets the grid.
    /// </summary>
    private static string? BrokenByShares(
        ReadOnlySpan<AuctionResult> results,
        in Clearing clearing,
        double importLimit,
        double exportLimit,
        double requirement
    )
    {
        var imports = 0.0;
        foreach (var result in results)
        {
            var (energy, reserve) = result.Award;
            if (Exceeds(-energy, importLimit) || Exceeds(energy + Math.Max(0, reserve - requirement), exportLimit))
            {
                return "a microgrid exceeds its share of the feeder";
            }

            imports += Math.Max(0, -energy);
        }

        return Differs(imports, Math.Max(0, clearing.GridImport) + clearing.Counterflow)
            ? "microgrids trade with one another"
            : null;
    }
}
