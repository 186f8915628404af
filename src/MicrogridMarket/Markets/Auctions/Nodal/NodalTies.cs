namespace MicrogridMarket.Markets;

/// <summary>
/// The market's rules for ties, in a <see cref="NodalBook"/>. Firm blocks go first, then the largest volume trades, and
/// the grid takes what is left. Like blocks share pro rata, and the reserve price is the lowest that clears.
/// </summary>
internal sealed class NodalTies(NodalBook book, MarketRules rules)
{
    // One step of priority moves a cost by this share of a tick, and profits within so many steps are tied.
    private const double StepInTicks = 1e-3;
    private const double TiedSteps = 20;

    // Costs are also scattered within this share of a step, so that the search meets no tie among unlike entries.
    private const double Scatter = 0.1;

    // The multiplier of Fibonacci hashing: 2^64 over the golden ratio.
    private const ulong Mixer = 0x9E3779B97F4A7C15;

    // Places whose coefficients differ by less than this are alike.
    private const double SameCoefficient = 1e-9;

    private readonly double step = StepInTicks * rules.Tick;
    private readonly List<(int Entry, int Uses)> tied = [];
    private readonly List<int> group = [];

    /// <summary>Sets an entry's nudges. They depend on what it is, and never on its place in the book.</summary>
    public void Nudge(int index)
    {
        ref var entry = ref book.Entries[index];
        var hash =
            (
                BitConverter.DoubleToUInt64Bits(entry.EnergyCost)
                ^ (ulong)((entry.Place * Priorities.Count) + entry.Priority)
            ) * Mixer;
        hash = (hash ^ (hash >> 32) ^ BitConverter.DoubleToUInt64Bits(entry.ReserveCost)) * Mixer;
        var scatter = Scatter * (uint)(hash >> 32) / uint.MaxValue;

        // A buy block's energy sells its demand back, so it is made dearer.
        var rank = Math.Max(0, Priorities.Shortfall - entry.Priority);
        entry.EnergyNudge = step * (scatter + (Priorities.IsBuy(entry.Priority) ? rank : -rank));
        entry.ReserveNudge = step * ((scatter * scatter) + (entry.Priority == Priorities.Shortfall ? 2 : 1));
    }

    /// <summary>
    /// Gives entries that are tied among the same uses, with the same priority and effect, equal shares.
    /// </summary>
    public void ShareProRata(ReadOnlySpan<double> placePrices, double reservePrice)
    {
        tied.Clear();
        var entries = book.Entries;
        for (var index = 0; index < entries.Length; index++)
        {
            ref var entry = ref entries[index];
            var profits = entry.Worth(placePrices, reservePrice, lessCost: true);
            var nearBest =
                double.MaxNative(0, double.MaxNative(profits[Uses.Energy], profits[Uses.Reserve])) - (TiedSteps * step);
            var uses = 0;
            for (var use = 0; use < Uses.Count; use++)
            {
                uses |= profits[use] >= nearBest || entry.Shares[use] > 0 ? 1 << use : 0;
            }

            if ((uses & (uses - 1)) != 0 && entry.Size > 0 && entry.Priority < Priorities.Shortfall)
            {
                tied.Add((index, uses));
            }
        }

        while (tied.Count > 1)
        {
            ShareAmongThoseLikeTheFirst();
        }
    }

    /// <summary>The lowest price, 0 or more, at which no entry would rather hold less reserve, or buy more.</summary>
    public double LowestReservePrice(ReadOnlySpan<double> placePrices, double found)
    {
        var lowest = 0.0;
        foreach (ref var entry in book.Entries)
        {
            var share = entry.Shares[Uses.Reserve];
            if (entry.Size > 0 && entry.ReserveCost < Block.None && (entry.Sign > 0 ? share > 0 : share < 1))
            {
                var otherwise = double.MaxNative(0, (entry.Sign * placePrices[entry.Place]) - entry.EnergyCost);
                lowest = double.MaxNative(lowest, entry.Sign * (entry.ReserveCost + otherwise));
            }
        }

        return Math.Clamp(found, 0, lowest);
    }

    private void ShareAmongThoseLikeTheFirst()
    {
        var entries = book.Entries;
        var first = tied[0];
        var amounts = default(ByUse<double>);
        var size = 0.0;
        var others = 0;
        group.Clear();
        for (var k = 0; k < tied.Count; k++)
        {
            ref var entry = ref entries[tied[k].Entry];
            if (tied[k].Uses != first.Uses || !AreAlike(entry, entries[first.Entry], first.Uses))
            {
                tied[others++] = tied[k];
                continue;
            }

            group.Add(tied[k].Entry);
            size += entry.Size;
            for (var use = 0; use < Uses.Count; use++)
            {
                amounts[use] += entry.Size * entry.Shares[use];
            }
        }

        tied.RemoveRange(others, tied.Count - others);
        foreach (var index in group)
        {
            for (var use = 0; use < Uses.Count; use++)
            {
                entries[index].Shares[use] = amounts[use] / size;
            }
        }
    }

    private bool AreAlike(in NodalEntry one, in NodalEntry other, int tiedUses)
    {
        // Priorities and places matter only for energy.
        if ((tiedUses & (1 << Uses.Energy)) == 0)
        {
            return true;
        }

        var areAlike = one.Priority == other.Priority && one.Sign == other.Sign;
        for (var row = 0; row < book.Rows.Count && areAlike; row++)
        {
            areAlike =
                Math.Abs(book.Coefficient(one, Uses.Energy, row) - book.Coefficient(other, Uses.Energy, row))
                < SameCoefficient;
        }

        return areAlike;
    }
}
