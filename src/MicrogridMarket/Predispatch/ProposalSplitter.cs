using MicrogridMarket.Markets;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// Splits a microgrid's proposals into parts that do not depend on one another. Whole proposals can only be combined
/// with one weight for all periods, which takes hundreds of rounds where microgrids are few. The parts are the
/// independent blocks of its linear model without the power balance. A block that is one variable in one period becomes
/// an exact step, and other blocks within one period are joined.
/// </summary>
internal sealed class ProposalSplitter
{
    private readonly double[] limits;
    private readonly Part[] parts;
    private readonly Step[] steps;

    /// <param name="structure">The model's blocks, without <see cref="PositionTerms.ConnectingRows"/>.</param>
    /// <param name="position">The microgrid in that model.</param>
    /// <param name="costs">Of each column.</param>
    /// <param name="hours">The length of a period.</param>
    public ProposalSplitter(BlockStructure structure, PositionTerms position, double[] costs, double hours)
    {
        limits = Array.Exists(position.Limits, double.IsFinite) ? position.Limits : [];
        var blocks = BlocksOf(structure, position, costs);
        steps = [.. blocks.Where(block => block.IsStepIn(structure)).Select(block => block.AsStep(structure, hours))];

        // A block that moves no position is the same at all prices.
        parts =
        [
            .. blocks
                .Where(block => !block.IsStepIn(structure) && block.First <= block.Last)
                .GroupBy(block => block.First == block.Last ? -1 - block.First : block.Costs[0].Column)
                .Select(alike => alike.Aggregate((joined, block) => joined.Join(block))),
        ];
    }

    /// <summary>The key of each part, with its columns.</summary>
    public IEnumerable<(ulong Key, IEnumerable<int> Columns)> Parts =>
        parts.Select(part => (part.Key, part.Costs.Select(term => term.Column)));

    /// <summary>Adds the parts and the steps to the proposal that some values of the columns stand for.</summary>
    public Proposal Split(Proposal whole, double[] columns)
    {
        var offered = new List<ProposalStep>(steps.Length);
        foreach (var step in steps)
        {
            foreach (var bound in (ReadOnlySpan<double>)[step.Lower, step.Upper])
            {
                var quantity = step.Factor * (bound - columns[step.Column]);
                if (Math.Abs(quantity) > Block.Tolerance)
                {
                    offered.Add(new ProposalStep(step.Period, quantity, step.Price));
                }
            }
        }

        return whole with
        {
            Parts = Array.ConvertAll(parts, part => part.ValueAt(columns, whole.Number)),
            Steps = [.. offered],
            RoomToSell = [.. limits.Select((limit, t) => Math.Max(0, limit - whole.Energy[t] - whole.Reserve[t]))],
            RoomToBuy = [.. limits.Select((limit, t) => Math.Max(0, limit + whole.Energy[t]))],
        };
    }

    private static List<Part> BlocksOf(BlockStructure structure, PositionTerms position, double[] costs)
    {
        var byFirstColumn = new Part?[structure.ColumnCount];
        Part? BlockOf(int column) =>
            structure.IsFixed(column) ? null : byFirstColumn[structure.BlockOf(column)] ??= new Part();
        for (var column = 0; column < structure.ColumnCount; column++)
        {
            BlockOf(column)?.AddColumn(new Term(column, costs[column]), structure.HashOf(column));
        }

        for (var t = 0; t < position.Energy.Length; t++)
        {
            foreach (var term in position.OfAssets![t].Terms)
            {
                BlockOf(term.Column)?.AddPosition(t, term, isReserve: false);
            }

            foreach (var term in position.Reserve[t].Terms)
            {
                BlockOf(term.Column)?.AddPosition(t, term, isReserve: true);
            }
        }

        return [.. byFirstColumn.OfType<Part>()];
    }

    /// <summary>One column, of which each unit sells <paramref name="Factor"/> MW.</summary>
    private readonly record struct Step(
        int Column,
        int Period,
        double Factor,
        double Price,
        double Lower,
        double Upper
    );

    /// <summary>A column's term in the energy or the reserve of a period.</summary>
    private readonly record struct PositionTerm(int Period, Term Term, bool IsReserve);

    /// <summary>The columns of one or more blocks.</summary>
    private sealed class Part
    {
        private readonly List<PositionTerm> positions = [];
        public ulong Key { get; private set; }

        public List<Term> Costs { get; } = [];

        /// <summary>The first and the last period in which it moves a position.</summary>
        public int First { get; private set; } = int.MaxValue;

        public int Last { get; private set; } = int.MinValue;

        /// <summary>Any share of a step may be taken, so a commitment cannot be one.</summary>
        public bool IsStepIn(BlockStructure structure) =>
            Costs is [var only] && positions is [{ IsReserve: false }] && !structure.IsBinary(only.Column);

        public void AddColumn(Term cost, ulong hash)
        {
            Costs.Add(cost);
            Key += hash;
        }

        public void AddPosition(int period, Term term, bool isReserve)
        {
            positions.Add(new PositionTerm(period, term, isReserve));
            First = Math.Min(First, period);
            Last = Math.Max(Last, period);
        }

        /// <summary>Takes in another block of the same period.</summary>
        public Part Join(Part other)
        {
            Costs.AddRange(other.Costs);
            positions.AddRange(other.positions);
            Key += other.Key;
            return this;
        }

        public Step AsStep(BlockStructure structure, double hours)
        {
            var (column, factor) = positions[0].Term;
            var (lower, upper) = structure.BoundsOf(column);
            return new Step(column, First, factor, Costs[0].Coefficient / (factor * hours), lower, upper);
        }

        public ProposalPart ValueAt(double[] columns, int proposal)
        {
            var energy = new double[Last - First + 1];
            var reserve = new double[energy.Length];
            foreach (var (period, (column, coefficient), isReserve) in positions)
            {
                (isReserve ? reserve : energy)[period - First] += coefficient * columns[column];
            }

            var cost = 0.0;
            foreach (var (column, coefficient) in Costs)
            {
                cost += coefficient * columns[column];
            }

            return new ProposalPart(new PartId(Key, proposal), First, energy, reserve, cost);
        }
    }
}
