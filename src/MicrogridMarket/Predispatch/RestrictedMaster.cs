using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// The restricted master problem of the Dantzig–Wolfe decomposition, eq. (D2): the cheapest convex combination of each
/// microgrid's proposals that fits the feeder and the reserve requirement. It may also buy and sell at the edges of a
/// <see cref="BoxStep"/>, which keeps its duals, the next prices to announce, inside that box.
/// </summary>
internal sealed class RestrictedMaster : IDisposable
{
    // A larger fleet is aggregated into this many groups, each with one set of weights, which keeps the problem small.
    private const int MaxGroups = 100;

    // The combination is feasible if it trades fewer MW than this at the box's edges, summed over all periods.
    private const double FeasibilityTolerance = 1e-7;

    // New columns and new costs leave the last basis feasible, which suits the primal simplex.
    private readonly Highs highs = new(usePrimalSimplex: true);
    private readonly Horizon day;
    private readonly int microgrids;

    // The cost of the feeder and of the slacks, and the number of columns that come before the proposals'.
    private readonly Expression feederCost;
    private readonly int feederColumns;

    // These three run over energy by period, and then reserve by period.
    private readonly int[] balanceRows;
    private readonly Expression[] boughtAtBox;
    private readonly Expression[] soldAtBox;

    // For each group, the row in which its weights sum to 1.
    private readonly int[] convexityRows;
    private readonly List<(int Group, Proposal[] Proposals)> columns = [];

    public RestrictedMaster(MarketSetup setup, Horizon day, int microgrids)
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
        var feeders = day.Map(t =>
        {
            var energy = boughtAtBox[t] - soldAtBox[t] + deficit[t] - surplus[t];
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
            )
        );
        balanceRows = [.. feeders.Select(feeder => feeder.EnergyRow), .. feeders.Select(feeder => feeder.ReserveRow)];
        convexityRows = [.. Enumerable.Range(0, Math.Min(microgrids, MaxGroups)).Select(_ => model.Equal(0, 1))];
        model.PassNewPartsTo(highs);
        feederColumns = highs.ColumnCount;
    }

    /// <summary>Adds a column for each group's proposals, if together they improve on the last solution.</summary>
    /// <param name="proposals">One for each microgrid.</param>
    /// <param name="gainOf">A microgrid's gain from its proposal, which is the negative of its reduced cost.</param>
    public void AddColumns(Proposal[] proposals, Func<int, double> gainOf)
    {
        var costs = new List<double>();
        var starts = new List<int>();
        var rows = new List<int>();
        var values = new List<double>();
        foreach (
            var group in Enumerable.Range(0, convexityRows.Length).Where(group => MembersOf(group).Sum(gainOf) > 0)
        )
        {
            var total = MembersOf(group).Aggregate(Proposal.Nothing(day.Count), (sum, i) => sum.Plus(1, proposals[i]));
            columns.Add((group, proposals));
            costs.Add(total.Cost / day.Hours);
            starts.Add(rows.Count);
            var entries = balanceRows.Zip(total.Energy.Concat(total.Reserve)).Append((convexityRows[group], 1));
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

    public MasterSolution Solve(BoxStep box)
    {
        var boxCost = Expression.Sum(
            boughtAtBox.Select((bought, k) => (box.High(k) * bought) - (box.Low(k) * soldAtBox[k]))
        );
        highs.SetCosts((feederCost + boxCost).Coefficients(feederColumns));
        var solution = highs.Solve()
            ?? throw new InvalidOperationException("Pre-dispatch found no combination of the proposals.");

        var combined = Enumerable.Repeat(Proposal.Nothing(day.Count), microgrids).ToArray();
        foreach (var (k, (group, proposals)) in columns.Index())
        {
            var weight = solution.Columns[feederColumns + k];
            foreach (var i in weight > 0 ? MembersOf(group) : [])
            {
                combined[i] = combined[i].Plus(weight, proposals[i]);
            }
        }

        double[] duals = [.. balanceRows.Select(row => solution.RowDuals[row])];
        var prices = new Prices(duals[..day.Count], [.. duals[day.Count..].Select(price => Math.Max(0, price))]);
        var tradedAtBox = solution[boughtAtBox].Sum() + solution[soldAtBox].Sum();
        return new MasterSolution(combined, prices, day.Hours * solution.Objective, tradedAtBox < FeasibilityTolerance);
    }

    public void Dispose() => highs.Dispose();

    private IEnumerable<int> MembersOf(int group) => Enumerable.Sequence(group, microgrids - 1, convexityRows.Length);
}

/// <summary>A solution of the restricted master problem.</summary>
/// <param name="Proposals">Each microgrid's convex combination of its proposals.</param>
/// <param name="Prices">The duals of the balances, at which those combinations are the best.</param>
/// <param name="Cost">The day's system cost.</param>
/// <param name="IsFeasible">
/// Whether it traded nothing at the box's edges, so that it fits the feeder and the requirement.
/// </param>
internal sealed record MasterSolution(Proposal[] Proposals, Prices Prices, double Cost, bool IsFeasible);
