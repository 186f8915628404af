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
    // A larger fleet is aggregated into this many groups, each with one set of weights, which keeps the problem small.
    private const int MaxGroups = 100;

    // The combination is feasible if it trades fewer MW than this at the box's edges, summed over all periods.
    private const double FeasibilityTolerance = 1e-7;

    // A column that none of this many solves has used is not handed on to another master.
    private const int SolvesRemembered = 10;

    // New columns and new costs leave the last basis feasible, which suits the primal simplex.
    private readonly Highs highs = new(usePrimalSimplex: true);
    private readonly Horizon day;
    private readonly int microgrids;

    // The cost of the feeder and of the slacks, and the number of columns that come before the proposals'.
    private readonly Expression feederCost;
    private readonly int feederColumns;

    // These three run over energy by period, then reserve by period, and then any network's rows.
    private readonly int[] balanceRows;
    private readonly Expression[] boughtAtBox;
    private readonly Expression[] soldAtBox;

    // For each group, the row in which its weights sum to 1.
    private readonly int[] convexityRows;
    private readonly List<(int Group, Proposal[] Proposals)> columns = [];

    // By column, the last solve before which it was added, or which used it.
    private readonly List<int> lastUses = [];
    private readonly MasterNetwork? network;
    private int solves;
    private Solution? latest;

    public RestrictedMaster(MarketSetup setup, Horizon day, int microgrids, NetworkEstimate[]? estimates)
    {
        this.day = day;
        this.microgrids = microgrids;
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
        convexityRows = [.. Enumerable.Range(0, Math.Min(microgrids, MaxGroups)).Select(_ => model.Equal(0, 1))];
        model.PassNewPartsTo(highs);
        feederColumns = highs.ColumnCount;
    }

    /// <summary>Adds a column for each group's proposals, if together they improve on the last solution.</summary>
    /// <param name="proposals">One for each microgrid.</param>
    /// <param name="gainOf">A microgrid's gain from its proposal, which is the negative of its reduced cost.</param>
    public void AddColumns(Proposal[] proposals, Func<int, double> gainOf)
    {
        var groups = Enumerable.Range(0, convexityRows.Length).Where(group => MembersOf(group).Sum(gainOf) > 0);
        Add(groups.Select(group => (group, proposals)));
    }

    /// <summary>Adds the columns that another master for the same day has lately used.</summary>
    public void AddColumnsOf(RestrictedMaster earlier) =>
        Add(earlier.columns.Where((_, k) => earlier.lastUses[k] > earlier.solves - SolvesRemembered));

    /// <summary>Some prices at the slack bus, with the first guess at those of the network.</summary>
    public MasterPrices FirstPrices(Prices atSlack) =>
        PricesFrom(atSlack, [.. network?.Rows.Select(each => each.Price) ?? []]);

    /// <summary>The network around the last solution. It is null without one.</summary>
    public NetworkEstimate[]? NextEstimates(MasterSolution last) =>
        network is null
            ? null
            : day.Map(t => network.Next(t, latest!, last.Proposals.Select(own => own.Energy[t]), balanceRows[t]));

    public MasterSolution Solve(BoxStep box)
    {
        var boxCost = Expression.Sum(
            boughtAtBox.Select((bought, k) => (box.High(k) * bought) - (box.Low(k) * soldAtBox[k]))
        );
        highs.SetCosts((feederCost + boxCost).Coefficients(feederColumns));
        var solution = highs.Solve()
            ?? throw new InvalidOperationException("Pre-dispatch found no combination of the proposals.");

        latest = solution;
        solves++;
        var combined = Enumerable.Repeat(Proposal.Nothing(day.Count), microgrids).ToArray();
        foreach (var (k, (group, proposals)) in columns.Index())
        {
            var weight = solution.Columns[feederColumns + k];
            lastUses[k] = weight > 0 ? solves : lastUses[k];
            foreach (var i in weight > 0 ? MembersOf(group) : [])
            {
                combined[i] = combined[i].Plus(weight, proposals[i]);
            }
        }

        double[] duals = [.. balanceRows.Select(row => solution.RowDuals[row])];
        var reserve = duals[day.Count..(2 * day.Count)].Select(price => Math.Max(0, price));
        var prices = PricesFrom(new Prices(duals[..day.Count], [.. reserve]), duals[(2 * day.Count)..]);
        var tradedAtBox = solution[boughtAtBox].Sum() + solution[soldAtBox].Sum();
        return new MasterSolution(combined, prices, day.Hours * solution.Objective, tradedAtBox < FeasibilityTolerance);
    }

    public void Dispose() => highs.Dispose();

    private MasterPrices PricesFrom(Prices atSlack, double[] ofNetwork) =>
        new(atSlack, ofNetwork, network?.PricesByMicrogrid(atSlack, ofNetwork));

    private void Add(IEnumerable<(int Group, Proposal[] Proposals)> added)
    {
        var costs = new List<double>();
        var starts = new List<int>();
        var rows = new List<int>();
        var values = new List<double>();
        foreach (var (group, proposals) in added)
        {
            var total = MembersOf(group).Aggregate(Proposal.Nothing(day.Count), (sum, i) => sum.Plus(1, proposals[i]));
            var (delivered, inNetwork) = network?.Effects(MembersOf(group), proposals) ?? (total.Energy, []);
            columns.Add((group, proposals));
            lastUses.Add(solves);
            costs.Add(total.Cost / day.Hours);
            starts.Add(rows.Count);
            var entries = balanceRows
                .Zip([.. delivered, .. total.Reserve, .. inNetwork])
                .Append((convexityRows[group], 1));
            foreach (var (row, value) in entries)
            {
                if (Math.Abs(value) > Block.Tolerance)
                {
                    rows.Add(row);
                    values.Add(value);
                }
            }
        }

        var lower = new double[costs.Count];
        double[] upper = [.. costs.Select(_ => double.PositiveInfinity)];
        highs.AddColumns([.. costs], lower, upper, [.. starts], [.. rows], [.. values]);
    }

    private IEnumerable<int> MembersOf(int group) => Enumerable.Sequence(group, microgrids - 1, convexityRows.Length);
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
}
