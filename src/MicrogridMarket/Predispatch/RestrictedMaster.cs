using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// The restricted master problem of the Dantzig–Wolfe decomposition, eq. (D2): the cheapest convex combination of
/// each microgrid's proposals that fits the feeder, any network and the reserve requirement. It may also buy and sell
/// at the edges of a <see cref="BoxStep"/>, which keeps its duals, the next prices to announce, inside that box.
/// </summary>
internal sealed class RestrictedMaster : IDisposable
{
    // The combination is feasible if it trades fewer MW than this at the box's edges, summed over all periods.
    private const double FeasibilityTolerance = 1e-7;

    // New columns and new costs leave the last basis feasible, which suits the primal simplex.
    private readonly Highs highs = new(usePrimalSimplex: true);
    private readonly Horizon day;

    // The cost of the feeder and of the slacks, and the number of columns that come before the proposals'.
    private readonly Expression feederCost;
    private readonly int feederColumns;

    // These three run over energy by period, then reserve by period, and then any network's rows.
    private readonly int[] balanceRows;
    private readonly Expression[] boughtAtBox;
    private readonly Expression[] soldAtBox;

    private readonly MasterRows rows;
    private readonly MasterNetwork? network;
    private MasterColumns? columns;
    private Solution? latest;

    public RestrictedMaster(MarketSetup setup, Horizon day, NetworkEstimate[]? estimates)
    {
        this.day = day;

        var model = new LinearModel();
        var rules = setup.Market;
        var offers = day.Map(t => setup.ForecastOffer(day.First + t));
        boughtAtBox = [.. Enumerable.Range(0, 2 * day.Count).Select(_ => model.Variable())];
        soldAtBox = [.. Enumerable.Range(0, 2 * day.Count).Select(_ => model.Variable())];

        // These slacks keep it feasible. They also bound a price in a period where nothing else does.
        var deficit = day.Map(_ => model.Variable());
        var surplus = day.Map(_ => model.Variable());
        var missingReserve = day.Map(_ => model.Variable());
        network = estimates is null ? null : new MasterNetwork(model, setup, estimates);
        var feeders = day.Map(t =>
        {
            var energy = boughtAtBox[t] - soldAtBox[t] + deficit[t] - surplus[t] + (network?.NetSupply(t) ?? 0);
            var reserve = boughtAtBox[day.Count + t] - soldAtBox[day.Count + t] + missingReserve[t];
            return FeederFormulation.Add(
                model,
                offers[t],
                energy,
                reserve,
                rules.ReserveRequirement[day.First + t],
                rules.ReserveShortagePrice
            );
        });

        double AboveAnyReservePrice(int t) => Math.Max(rules.ReserveShortagePrice, offers[t].ReservePrice ?? 0) + 1;
        feederCost = Expression.Sum(
            day.Map(t =>
                feeders[t].Cost
                + (rules.PriceCap * deficit[t])
                - (rules.PriceFloor * surplus[t])
                + (AboveAnyReservePrice(t) * missingReserve[t])
                + (network?.Cost(t) ?? 0)
            )
        );
        balanceRows =
        [
            .. feeders.Select(feeder => feeder.EnergyRow),
            .. feeders.Select(feeder => feeder.ReserveRow),
            .. network?.Rows.Select(each => each.Row) ?? [],
        ];
        boughtAtBox = [.. boughtAtBox, .. network?.BoughtAtBox ?? []];
        soldAtBox = [.. soldAtBox, .. network?.SoldAtBox ?? []];
        rows = new MasterRows(day, balanceRows, network);
        model.PassNewPartsTo(highs);
        feederColumns = highs.ColumnCount;
    }

    public MasterColumns Columns => columns ?? throw new InvalidOperationException("The master has no proposals yet.");

    /// <summary>Takes each microgrid's first proposal, and what earlier masters for the same day have used.</summary>
    public void Open(Proposal[] first, IEnumerable<Bundle> earlier)
    {
        columns = new MasterColumns(highs, rows, day, first);
        columns.Add(earlier);
        if (columns.IsComplete)
        {
            // A merit order of steps suits the dual simplex, which passes many of them in one iteration.
            highs.UseDualSimplex();
        }
    }

    /// <summary>Some prices at the slack bus, with the first guess at those of the network.</summary>
    public MasterPrices FirstPrices(Prices atSlack) =>
        PricesFrom(atSlack, [.. network?.Rows.Select(each => each.Price) ?? []]);

    /// <summary>The network around the last solution. It is null without one.</summary>
    public NetworkEstimate[]? NextEstimates(MasterSolution last) =>
        network is null
            ? null
            : day.Map(t => network.Next(t, latest!, last.Proposals.Select(own => own.Energy[t]), balanceRows[t]));

    /// <summary>For each microgrid, the parts that the last solution combines.</summary>
    public Combination[] Combinations() => Columns.CombinationsIn(latest!);

    public MasterSolution Solve(BoxStep box)
    {
        var boxCost = Expression.Sum(
            boughtAtBox.Select((bought, k) => (box.High(k) * bought) - (box.Low(k) * soldAtBox[k]))
        );
        highs.SetCosts((feederCost + boxCost).Coefficients(feederColumns));
        Solution solution;
        Proposal[] combined;
        do
        {
            solution = highs.Solve()
                ?? throw new InvalidOperationException("Pre-dispatch found no combination of the proposals.");
            combined = Columns.Combine(solution);
        } while (Columns.EnforceConnectionLimits(combined));

        latest = solution;
        double[] duals = [.. balanceRows.Select(row => solution.RowDuals[row])];
        var reserve = duals[day.Count..(2 * day.Count)].Select(price => Math.Max(0, price));
        var prices = PricesFrom(new Prices(duals[..day.Count], [.. reserve]), duals[(2 * day.Count)..]);
        var tradedAtBox = solution[boughtAtBox].Sum() + solution[soldAtBox].Sum();
        return new MasterSolution(combined, prices, day.Hours * solution.Objective, tradedAtBox < FeasibilityTolerance);
    }

    public void Dispose() => highs.Dispose();

    private MasterPrices PricesFrom(Prices atSlack, double[] ofNetwork) =>
        new(atSlack, ofNetwork, network?.PricesByMicrogrid(atSlack, ofNetwork));
}

/// <summary>A solution of the restricted master problem.</summary>
/// <param name="Proposals">Each microgrid's convex combination of its proposals.</param>
/// <param name="Prices">The duals of the balances, at which those combinations are the best.</param>
/// <param name="Cost">The day's system cost.</param>
/// <param name="IsFeasible">
/// Whether it traded nothing at the box's edges, so that it fits the feeder and the requirement.
/// </param>
internal sealed record MasterSolution(Proposal[] Proposals, MasterPrices Prices, double Cost, bool IsFeasible);

/// <summary>The duals of the restricted master problem.</summary>
/// <param name="AtSlack">Those of the balances of energy and of reserve.</param>
/// <param name="OfNetwork">Those of any network's rows.</param>
/// <param name="ByMicrogrid">What they come to at each microgrid's bus. It is null without a network.</param>
internal sealed record MasterPrices(Prices AtSlack, double[] OfNetwork, Prices[]? ByMicrogrid)
{
    public double[] All => [.. AtSlack.Energy, .. AtSlack.Reserve, .. OfNetwork];

    public Prices Of(int microgrid) => ByMicrogrid?[microgrid] ?? AtSlack;

    /// <summary>The prices that lie some share of the way to others.</summary>
    public MasterPrices Towards(MasterPrices other, double share)
    {
        double[] Between(double[] own, double[] others) =>
            [.. own.Select((price, k) => price + (share * (others[k] - price)))];
        Prices Mixed(Prices own, Prices others) =>
            new(Between(own.Energy, others.Energy), Between(own.Reserve, others.Reserve));
        return share == 0
            ? this
            : new(
                Mixed(AtSlack, other.AtSlack),
                Between(OfNetwork, other.OfNetwork),
                ByMicrogrid?.Zip(other.ByMicrogrid!, Mixed).ToArray()
            );
    }
}
