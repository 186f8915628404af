using MicrogridMarket.Markets;
using MicrogridMarket.Planning;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// The Dantzig–Wolfe master problem: the cheapest blend of each microgrid's answers that fits the feeder and the
/// reserve requirement. It may borrow energy and reserve at the edges of a box of prices, which keeps its duals, the
/// next prices to announce, inside that box. A large fleet is blended in groups, which keeps the problem small.
/// </summary>
internal sealed class RestrictedMaster : IDisposable
{
    private const int MostGroups = 100;

    // New columns and new costs leave the last basis feasible, which suits the primal simplex.
    private readonly Highs highs = new(usePrimalSimplex: true);
    private readonly Horizon day;
    private readonly Expression fixedCost;
    private readonly int fixedColumns;

    // Energy by period, and then reserve by period.
    private readonly int[] marketRows;
    private readonly Expression[] borrowed;
    private readonly Expression[] lent;
    private readonly int[] weightRows;
    private readonly List<(int Group, Proposal[] Answers)> columns = [];
    private readonly int microgrids;

    public RestrictedMaster(MarketSetup setup, Horizon day, int microgrids)
    {
        (this.day, this.microgrids) = (day, microgrids);
        var (model, rules, periods) = (new LinearModel(), setup.Market, day.Count);
        borrowed = [.. Enumerable.Range(0, 2 * periods).Select(_ => model.Variable())];
        lent = [.. Enumerable.Range(0, 2 * periods).Select(_ => model.Variable())];
        var (lacking, dumped) = (day.Map(_ => model.Variable()), day.Map(_ => model.Variable()));
        var unheld = day.Map(_ => model.Variable());
        var feeders = day.Map(t => FeederFormulation.Add(
            model,
            setup.ForecastOffer(day.First + t),
            borrowed[t] - lent[t] + lacking[t] - dumped[t],
            borrowed[periods + t] - lent[periods + t] + unheld[t],
            rules.ReserveRequirement[day.First + t],
            rules.ReserveShortagePrice));

        // The slack also keeps a price from drifting off in a period where nothing else pins it.
        fixedCost = Expression.Sum(day.Map(t => feeders[t].Cost + (rules.PriceCap * lacking[t]) - (rules.PriceFloor * dumped[t])
            + ((Math.Max(rules.ReserveShortagePrice, setup.ForecastOffer(day.First + t).ReservePrice ?? 0) + 1) * unheld[t])));
        marketRows = [.. feeders.Select(feeder => feeder.EnergyRow), .. feeders.Select(feeder => feeder.ReserveRow)];
        weightRows = [.. Enumerable.Range(0, Math.Min(microgrids, MostGroups)).Select(_ => model.Equal(0, 1))];
        model.PassNewPartsTo(highs);
        fixedColumns = highs.ColumnCount;
    }

    /// <summary>Adds one answer of each microgrid, but not those of a group whose worths sum to 0 or less.</summary>
    public void Add(Proposal[] answers, Func<int, double> worthOf)
    {
        var (costs, starts, rows, values) = (new List<double>(), new List<int>(), new List<int>(), new List<double>());
        foreach (var group in Enumerable.Range(0, weightRows.Length).Where(group => MembersOf(group).Sum(worthOf) > 0))
        {
            var answer = MembersOf(group).Aggregate(Proposal.Nothing(day.Count), (sum, i) => sum.Plus(1, answers[i]));
            columns.Add((group, answers));
            costs.Add(answer.Cost / day.Hours);
            starts.Add(rows.Count);
            foreach (var (row, value) in marketRows.Zip(answer.Energy.Concat(answer.Reserve)).Append((weightRows[group], 1)))
            {
                if (Math.Abs(value) > 1e-9)
                {
                    rows.Add(row);
                    values.Add(value);
                }
            }
        }

        highs.AddColumns([.. costs], new double[costs.Count], [.. costs.Select(_ => double.PositiveInfinity)], [.. starts], [.. rows], [.. values]);
    }

    public MasterSolution Solve(BoxStep box)
    {
        var boxCost = Expression.Sum(borrowed.Select((amount, k) => (box.High(k) * amount) - (box.Low(k) * lent[k])));
        highs.SetCosts((fixedCost + boxCost).Coefficients(fixedColumns));
        var solution = highs.Solve() ?? throw new InvalidOperationException("Pre-dispatch found no blend of the answers.");
        var positions = Enumerable.Repeat(Proposal.Nothing(day.Count), microgrids).ToArray();
        foreach (var (k, (group, answers)) in columns.Index())
        {
            foreach (var i in solution.Columns[fixedColumns + k] > 0 ? MembersOf(group) : [])
            {
                positions[i] = positions[i].Plus(solution.Columns[fixedColumns + k], answers[i]);
            }
        }

        double[] duals = [.. marketRows.Select(row => solution.RowDuals[row])];
        return new MasterSolution(
            positions,
            new Prices(duals[..day.Count], [.. duals[day.Count..].Select(price => Math.Max(0, price))]),
            day.Hours * solution.Objective,
            solution[borrowed].Sum() + solution[lent].Sum() < 1e-7);
    }

    public void Dispose() => highs.Dispose();

    private IEnumerable<int> MembersOf(int group) => Enumerable.Sequence(group, microgrids - 1, weightRows.Length);
}

/// <param name="Proposals">Each microgrid's blend of its answers.</param>
/// <param name="Prices">The prices at which these are the best blends.</param>
/// <param name="Cost">The day's system cost.</param>
/// <param name="IsFeasible">Whether it borrowed nothing, so that the positions fit the feeder and the requirement.</param>
internal sealed record MasterSolution(Proposal[] Proposals, Prices Prices, double Cost, bool IsFeasible);
