using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// The proposals in a <see cref="RestrictedMaster"/>, eq. (D2). Each microgrid's first proposal is fixed. Every other
/// column changes it: by one of its steps, or by a share of the way from one of its parts to a later proposal's. The
/// shares for one part add up to at most 1.
/// </summary>
internal sealed class MasterColumns
{
    // Beyond this many microgrids × periods, their parts would make the master slower than the rounds that they save.
    private const int MaxPositionsWithParts = 5000;

    // A fleet of more microgrids than this is aggregated into groups, each with one set of weights.
    private const int MaxWithOwnWeights = 200;
    private const int Groups = 100;

    // A column that none of this many solves has used is not handed on to another master.
    private const int SolvesRemembered = 10;

    // A connection may be overloaded by this many MW, for rounding.
    private const double LimitTolerance = 1e-7;

    // A weight that is no more than this is rounding.
    private const double NegligibleWeight = 1e-9;

    private readonly Highs highs;
    private readonly MasterRows rows;

    private readonly Proposal[] first;
    private readonly int groups;
    private readonly int firstColumn;
    private readonly List<Column> columns = [];
    private readonly Dictionary<(int Group, ulong Key), Family> families = [];
    private int solves;

    /// <param name="highs">The master, with the feeder's columns and rows.</param>
    /// <param name="rows">Where a change of position counts in it.</param>
    /// <param name="day">The periods.</param>
    /// <param name="first">Each microgrid's first proposal.</param>
    public MasterColumns(Highs highs, MasterRows rows, Horizon day, Proposal[] first)
    {
        this.highs = highs;
        this.rows = rows;

        this.first = first;
        groups = first.Length <= MaxWithOwnWeights ? first.Length : Groups;
        firstColumn = highs.ColumnCount + 1;
        foreach (var (i, proposal) in first.Index())
        {
            rows.AddToColumn(new Change(i, First: 0, proposal.Energy, proposal.Reserve, proposal.Cost));
        }

        rows.EndColumn(lower: 1, upper: 1);
        foreach (var (i, proposal) in first.Index())
        {
            foreach (var (period, quantity, price) in proposal.Steps)
            {
                double sign = Math.Sign(quantity);
                Change[] step = [new Change(i, period, [sign], [0], sign * price * day.Hours)];
                Add(new Column(() => step), Math.Abs(quantity));
            }
        }

        rows.PassColumnsTo(highs);
        foreach (var bundle in Enumerable.Range(0, groups).SelectMany(group => BundlesOf(group, first)))
        {
            families[(bundle.Group, bundle.Key)] = new Family(bundle);
        }
    }

    /// <summary>Whether the steps say all that the microgrids could do, so that no round can add anything.</summary>
    public bool IsComplete => families.Count == 0;

    /// <summary>
    /// The bundles that the last solves have used. Another master for the same day can start with them.
    /// </summary>
    public IEnumerable<Bundle> RecentBundles =>
        families
            .Values.Select(family => family.First)
            .Concat(
                columns
                    .Where(column => column.Bundle is not null && column.LastUse > solves - SolvesRemembered)
                    .Select(column => column.Bundle!)
            );

    public static bool TakesParts(int microgrids, int periods) =>
        microgrids <= MaxWithOwnWeights && microgrids * periods <= MaxPositionsWithParts;

    /// <summary>Adds the parts of each group's proposals, if together they improve on the last solution.</summary>
    /// <param name="proposals">One for each microgrid.</param>
    /// <param name="gainOf">A microgrid's gain from its proposal, which is the negative of its reduced cost.</param>
    public void Add(Proposal[] proposals, Func<int, double> gainOf) =>
        Add(
            Enumerable
                .Range(0, groups)
                .Where(group => MembersOf(group).Sum(gainOf) > 0)
                .SelectMany(group => BundlesOf(group, proposals))
        );

    /// <summary>Adds those of some bundles that are new, and that can stand in for a first proposal's.</summary>
    public void Add(IEnumerable<Bundle> bundles)
    {
        var needRows = new List<Family>();
        foreach (var bundle in bundles)
        {
            if (!families.TryGetValue((bundle.Group, bundle.Key), out var family) || family.Holds(bundle))
            {
                continue;
            }

            family.Members.Add((firstColumn + columns.Count, bundle));
            if (family.Members.Count == 2)
            {
                needRows.Add(family);
            }

            if (family.Row is { } row)
            {
                rows.AddToColumn(row, 1);
            }

            Add(new Column(() => bundle.ChangesFrom(family.First)) { Bundle = bundle, LastUse = solves }, upper: 1);
        }

        rows.PassColumnsTo(highs);

        // While a part has only one column, that column's own bound serves as its convexity row.
        foreach (var family in needRows)
        {
            family.Row = highs.RowCount + rows.NewRowCount;
            rows.AddRow(family.Members.Select(member => (member.Column, 1.0)), upper: 1);
        }

        rows.PassRowsTo(highs);
    }

    /// <summary>Each microgrid's first proposal, with the changes that a solution makes to it.</summary>
    public Proposal[] Combine(Solution solution)
    {
        solves++;
        var energy = Array.ConvertAll(first, proposal => (double[])[.. proposal.Energy]);
        var reserve = Array.ConvertAll(first, proposal => (double[])[.. proposal.Reserve]);
        var costs = Array.ConvertAll(first, proposal => proposal.Cost);
        for (var k = 0; k < columns.Count; k++)
        {
            var weight = solution.Columns[firstColumn + k];
            if (weight <= 0)
            {
                continue;
            }

            columns[k].LastUse = solves;
            foreach (var change in columns[k].Changes())
            {
                costs[change.Microgrid] += weight * change.Cost;
                for (var t = 0; t < change.Energy.Length; t++)
                {
                    energy[change.Microgrid][change.First + t] += weight * change.Energy[t];
                    reserve[change.Microgrid][change.First + t] += weight * change.Reserve[t];
                }
            }
        }

        return [.. costs.Select((cost, i) => new Proposal(energy[i], reserve[i], cost))];
    }

    /// <summary>For each microgrid, the parts to which a solution gives some weight.</summary>
    public Combination[] CombinationsIn(Solution solution)
    {
        var parts = Array.ConvertAll(first, _ => new List<PartId>());
        foreach (var family in families.Values)
        {
            var weighted = family.Members.ConvertAll(each => (each.Bundle, Weight: solution.Columns[each.Column]));
            weighted.Add((family.First, 1 - weighted.Sum(each => each.Weight)));
            foreach (var (bundle, _) in weighted.Where(each => each.Weight > NegligibleWeight))
            {
                Array.ForEach(bundle.Parts, each => parts[each.Microgrid].Add(each.Part.Id));
            }
        }

        return [.. first.Select((proposal, i) => new Combination(proposal.Number, [.. parts[i]]))];
    }

    /// <summary>
    /// Parts from several proposals can together overload a connection. This adds a row for each such limit, and says
    /// whether there was one.
    /// </summary>
    public bool EnforceConnectionLimits(Proposal[] combined)
    {
        foreach (var (i, proposal) in first.Index())
        {
            for (var t = 0; t < proposal.RoomToSell.Length; t++)
            {
                var moreEnergy = combined[i].Energy[t] - proposal.Energy[t];
                var moreReserve = combined[i].Reserve[t] - proposal.Reserve[t];
                if (moreEnergy + moreReserve > proposal.RoomToSell[t] + LimitTolerance)
                {
                    AddLimit(new ConnectionRow(i, t, IsForSales: true), proposal.RoomToSell[t]);
                }

                if (-moreEnergy > proposal.RoomToBuy[t] + LimitTolerance)
                {
                    AddLimit(new ConnectionRow(i, t, IsForSales: false), proposal.RoomToBuy[t]);
                }
            }
        }

        var isAnyBroken = rows.NewRowCount > 0;
        rows.PassRowsTo(highs);
        return isAnyBroken;
    }

    private void AddLimit(ConnectionRow limit, double room)
    {
        if (rows.TryEnter(limit, highs.RowCount + rows.NewRowCount))
        {
            rows.AddRow(
                columns.Select((column, k) => (firstColumn + k, column.Changes().Sum(limit.CoefficientOf))),
                upper: room
            );
        }
    }

    private void Add(Column column, double upper)
    {
        columns.Add(column);
        Array.ForEach(column.Changes(), rows.AddToColumn);
        rows.EndColumn(lower: 0, upper);
    }

    private IEnumerable<int> MembersOf(int group) => Enumerable.Sequence(group, first.Length - 1, groups);

    private IEnumerable<Bundle> BundlesOf(int group, Proposal[] proposals)
    {
        if (groups == first.Length)
        {
            return proposals[group].Parts.Select(part => new Bundle(group, [(group, part)]));
        }

        var parts = MembersOf(group).SelectMany(i => proposals[i].Parts.Select(part => (i, part)));
        return [new Bundle(group, [.. parts])];
    }

    /// <param name="Changes">What a weight of 1 does. A large fleet could not keep that for every column.</param>
    private sealed record Column(Func<Change[]> Changes)
    {
        /// <summary>It is null for a step.</summary>
        public Bundle? Bundle { get; init; }

        /// <summary>The last solve before which it was added, or which used it.</summary>
        public int LastUse { get; set; }
    }

    /// <summary>A bundle of the first proposals, and the later ones that can stand in for it.</summary>
    private sealed record Family(Bundle First)
    {
        public List<(int Column, Bundle Bundle)> Members { get; } = [];

        /// <summary>The convexity row, once it needs one.</summary>
        public int? Row { get; set; }

        public bool Holds(Bundle bundle) =>
            First.Matches(bundle) || Members.Exists(each => each.Bundle.Matches(bundle));
    }
}
