namespace MicrogridMarket.Markets;

/// <summary>
/// <see cref="PriceSearch"/> for a book with more rows than two. It minimises the same dual function, eq. (A5), with a
/// price for each row.
/// <para>
/// At each step, as many entries as there are rows are indifferent between two uses. Those ties fix the prices, and the
/// rows fix how these entries are divided. If a part comes out negative, its tie is given up, and the prices move
/// along the merit order while the other ties hold, just far enough to make up for that part. The entry at which they
/// stop gives the new tie. This is the dual simplex method with long steps. Since it keeps each entry's three uses
/// together, its matrix has only one row for each limit that has been broken, however many blocks are bid.
/// </para>
/// </summary>
internal sealed class NodalSearch(NodalBook book)
{
    // A use whose profit gains less than this on the main one's, as the prices move by one, never overtakes it.
    private const double LeastGain = 1e-9;

    // Far fewer steps than this are ever needed for each row.
    private const int MaxStepsARow = 2000;

    private readonly List<(int Entry, int Use)> ties = [];
    private readonly PriorityQueue<(int Entry, int Use, double Gain), double> ahead = new();
    private readonly TieMatrix matrix = new();
    private readonly NodalPriceRule priceRule = new(book);

    // By row: what the basic uses must supply, with every entry wholly at its main use.
    private readonly List<double> residuals = [];

    // By row, and by place: the prices, and how they move in the present step.
    private double[] prices = [];
    private double[] direction = [];
    private double[] placePrices = [];
    private double[] placeMoves = [];

    /// <summary>By row, once the search has ended.</summary>
    public Span<double> Prices => prices.AsSpan(0, ties.Count);

    /// <summary>Likewise by place.</summary>
    public ReadOnlySpan<double> PlacePrices => placePrices;

    /// <summary>Starts from a guess at the two prices, with each entry at its best use.</summary>
    public void Begin(double energyPrice, double reservePrice, double demand, double requirement)
    {
        ties.Clear();
        residuals.Clear();
        book.Spread([energyPrice, reservePrice], ref placePrices);
        foreach (ref var entry in book.Entries)
        {
            var energy = (entry.Sign * placePrices[entry.Place]) - entry.Cost(Uses.Energy, nudgeWeight: 1);
            var reserve = (entry.Sign * reservePrice) - entry.Cost(Uses.Reserve, nudgeWeight: 1);
            entry.MainUse =
                energy <= 0 && reserve <= 0 ? Uses.Idle
                : energy >= reserve ? Uses.Energy
                : Uses.Reserve;
        }

        // An entry of no size holds each price at its guess, until that row needs it to move.
        AddRow(demand, size: 0, energyPrice);
        AddRow(requirement, size: 0, reservePrice);
    }

    /// <summary>Takes in the book's next row, whose price an entry in that row alone sets for now.</summary>
    /// <param name="needed">What the entries must supply in it.</param>
    /// <param name="size">That entry's.</param>
    /// <param name="price">That entry's.</param>
    public void AddRow(double needed, double size, double price)
    {
        var row = ties.Count;
        foreach (ref readonly var entry in book.Entries)
        {
            needed -= entry.MainUse == Uses.Idle ? 0 : entry.Size * book.Coefficient(entry, entry.MainUse, row);
        }

        var index = book.Add(book.OnlyIn(row), size, price, Block.None, Priorities.Shortfall);
        book.Entries[index].EnergyNudge = 0;
        book.Entries[index].BasicUses = 1 << Uses.Energy;
        ties.Add((index, Uses.Energy));
        residuals.Add(needed);
        if (prices.Length < ties.Count)
        {
            prices = new double[2 * ties.Count];
            direction = new double[prices.Length];
        }
    }

    /// <summary>Finds prices that clear all rows so far, and each entry's shares.</summary>
    /// <param name="tolerance">The MW by which a part may be negative.</param>
    public void Run(double tolerance)
    {
        for (var steps = 0; steps < MaxStepsARow * ties.Count; steps++)
        {
            matrix.Invert(book, ties, residuals);
            var (tie, amount, isMain) = MostNegativePart();
            if (amount >= -tolerance)
            {
                FindPrices(nudgeWeight: 0);
                FindShares(tolerance);
                return;
            }

            if (isMain)
            {
                // The two uses are tied, so they can change places. The negative part is then a basic one.
                var (index, use) = ties[tie];
                Tie(tie, index, book.Entries[index].MainUse);
                SetMainUse(ref book.Entries[index], use);
                matrix.Invert(book, ties, residuals);
            }

            FindPrices(nudgeWeight: 1);
            GiveUp(tie, -amount, tolerance);
        }

        throw new InvalidOperationException("The nodal auction found no clearing prices.");
    }

    /// <summary>Replaces the prices that were found by those that the market's rules name.</summary>
    public void ApplyPriceRule()
    {
        for (var k = 0; k < ties.Count; k++)
        {
            // The reserve price has a rule of its own.
            ref var entry = ref book.Entries[ties[k].Entry];
            var isDivided = entry.Shares[ties[k].Use] > 0 && entry.Shares[entry.MainUse] > 0;
            var isOfReserve =
                ties[k].Use == Uses.Reserve
                || entry.MainUse == Uses.Reserve
                || entry.Place == book.OnlyIn(NodalBook.ReserveRow);
            if (!isDivided && !isOfReserve)
            {
                priceRule.Choose(matrix.EffectOnPrices(k), Prices, ref placePrices);
            }
        }
    }

    private (int Tie, double Amount, bool IsMain) MostNegativePart()
    {
        var worst = (Tie: 0, Amount: 0.0, IsMain: false);
        for (var k = 0; k < ties.Count; k++)
        {
            var amount = matrix.Amounts[k];
            var inMainUse = book.Entries[ties[k].Entry].Size;
            for (var other = 0; other < ties.Count; other++)
            {
                inMainUse -= ties[other].Entry == ties[k].Entry ? matrix.Amounts[other] : 0;
            }

            if (Math.Min(amount, inMainUse) < worst.Amount)
            {
                worst = (k, Math.Min(amount, inMainUse), inMainUse < amount);
            }
        }

        return worst;
    }

    private void FindPrices(double nudgeWeight)
    {
        Prices.Clear();
        for (var k = 0; k < ties.Count; k++)
        {
            ref var entry = ref book.Entries[ties[k].Entry];
            var cost = entry.Cost(ties[k].Use, nudgeWeight) - entry.Cost(entry.MainUse, nudgeWeight);
            var effects = matrix.EffectOnPrices(k);
            for (var row = 0; row < effects.Length; row++)
            {
                prices[row] += cost * effects[row];
            }
        }

        book.Spread(Prices, ref placePrices);
    }

    /// <summary>
    /// Moves the prices against one tie's use, until other entries have made up for its negative part.
    /// </summary>
    private void GiveUp(int tie, double missing, double tolerance)
    {
        var effects = matrix.EffectOnPrices(tie);
        for (var row = 0; row < effects.Length; row++)
        {
            direction[row] = -effects[row];
        }

        book.Spread(direction.AsSpan(0, effects.Length), ref placeMoves);
        book.Entries[ties[tie].Entry].BasicUses &= ~(1 << ties[tie].Use);
        ahead.Clear();
        var farthest = double.MaxValue;
        for (var index = 0; index < book.Count; index++)
        {
            Enqueue(index, missing, ref farthest);
        }

        while (ahead.TryDequeue(out var next, out _))
        {
            ref var entry = ref book.Entries[next.Entry];
            missing -= entry.Size * next.Gain;
            if (entry.BasicUses != 0 || missing <= tolerance * Math.Min(1, next.Gain) / 2)
            {
                ties[tie] = (next.Entry, next.Use);
                entry.BasicUses |= 1 << next.Use;
                return;
            }

            SetMainUse(ref entry, next.Use);
            Enqueue(next.Entry, missing, ref farthest);
        }

        throw new InvalidOperationException("The nodal auction found no clearing prices.");
    }

    /// <summary>Notes how far the prices can move before another use overtakes an entry's main one.</summary>
    /// <param name="index">The entry.</param>
    /// <param name="missing">An entry that makes up for this much alone ends the move.</param>
    /// <param name="farthest">Where the move ends at the latest.</param>
    private void Enqueue(int index, double missing, ref double farthest)
    {
        ref var entry = ref book.Entries[index];
        var moves = entry.Worth(placeMoves, direction[NodalBook.ReserveRow], lessCost: false);
        var profits = entry.Worth(placePrices, prices[NodalBook.ReserveRow], lessCost: true);
        profits[Uses.Energy] -= entry.EnergyNudge;
        profits[Uses.Reserve] -= entry.ReserveNudge;
        var nearest = (Use: Uses.Count, Gain: 0.0, Distance: farthest);
        for (var use = 0; use < Uses.Count && entry.Size > 0; use++)
        {
            var gain = moves[use] - moves[entry.MainUse];
            if (gain > LeastGain && (entry.BasicUses & (1 << use)) == 0)
            {
                var distance = double.MaxNative(0, profits[entry.MainUse] - profits[use]) / gain;
                nearest = distance <= nearest.Distance ? (use, gain, distance) : nearest;
            }
        }

        if (nearest.Use < Uses.Count)
        {
            ahead.Enqueue((index, nearest.Use, nearest.Gain), nearest.Distance);
            farthest = entry.BasicUses != 0 || entry.Size * nearest.Gain >= missing ? nearest.Distance : farthest;
        }
    }

    private void Tie(int tie, int index, int use)
    {
        book.Entries[index].BasicUses ^= (1 << ties[tie].Use) | (1 << use);
        ties[tie] = (index, use);
    }

    private void SetMainUse(ref NodalEntry entry, int use)
    {
        for (var row = 0; row < residuals.Count; row++)
        {
            residuals[row] -=
                entry.Size * (book.Coefficient(entry, use, row) - book.Coefficient(entry, entry.MainUse, row));
        }

        entry.MainUse = use;
    }

    private void FindShares(double tolerance)
    {
        foreach (ref var entry in book.Entries)
        {
            entry.Shares = default;
            entry.Shares[entry.MainUse] = 1;
        }

        for (var k = 0; k < ties.Count; k++)
        {
            // A rounding remainder is neither awarded nor withheld.
            ref var entry = ref book.Entries[ties[k].Entry];
            var amount = matrix.Amounts[k];
            var rest = entry.Shares[entry.MainUse];
            var share =
                amount <= tolerance ? 0
                : (rest * entry.Size) - amount <= tolerance ? rest
                : amount / entry.Size;
            entry.Shares[ties[k].Use] = share;
            entry.Shares[entry.MainUse] = rest - share;
        }
    }
}
