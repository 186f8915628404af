using System.Runtime.CompilerServices;

namespace MicrogridMarket.Markets.Auctions;

/// <summary>MW, or a price, for each of the <see cref="Uses"/>.</summary>
[InlineArray(Uses.Count)]
internal struct ByUse<T>
{
    private T element;
}

/// <summary>
/// The ways in which some capacity can be shared among the uses: a total, and a range for each use. With only three
/// uses these ranges describe the set exactly, and the ranges of two sets add.
/// </summary>
internal struct Freedom
{
    public double Total;
    public ByUse<double> Least;
    public ByUse<double> Most;

    /// <summary>Adds capacity that may go to any of the uses whose bits are set.</summary>
    public void Include(double size, int uses)
    {
        if (size == 0)
        {
            return;
        }

        Total += size;
        var isTied = (uses & (uses - 1)) != 0;
        for (var use = 0; use < Uses.Count; use++)
        {
            if (((uses >> use) & 1) != 0)
            {
                Least[use] += isTied && size > 0 ? 0 : size;
                Most[use] += isTied && size < 0 ? 0 : size;
            }
        }
    }

    /// <summary>
    /// Settles how much of one part goes to a use: as near the wish as still lets all parts together meet the demand.
    /// </summary>
    public static void Settle(Span<Freedom> parts, int index, int use, double wish, ReadOnlySpan<double> demand)
    {
        ref var part = ref parts[index];
        if (part.Least[use] == part.Most[use])
        {
            return;
        }

        var allowed = part;
        for (var k = 0; k < Uses.Count; k++)
        {
            var (least, most) = (demand[k], demand[k]);
            for (var other = 0; other < parts.Length; other++)
            {
                if (other != index)
                {
                    least -= parts[other].Most[k];
                    most -= parts[other].Least[k];
                }
            }

            allowed.Least[k] = Math.Max(allowed.Least[k], least);
            allowed.Most[k] = Math.Min(allowed.Most[k], most);
        }

        allowed.Tighten(use);

        // Rounding can leave the allowed range empty by a hair; the part's own range then prevails.
        var amount = Math.Min(Math.Max(wish, allowed.Least[use]), allowed.Most[use]);
        part.Least[use] = part.Most[use] = Math.Min(Math.Max(amount, part.Least[use]), part.Most[use]);
        part.Tighten((use + 1) % Uses.Count);
        part.Tighten((use + 2) % Uses.Count);
    }

    /// <summary>Settles one use for several parts, each at the same fraction of its range as far as the demand allows.</summary>
    public static void SettleProRata(Span<Freedom> parts, int count, int use, double amount, ReadOnlySpan<double> demand)
    {
        for (var index = 0; index < count; index++)
        {
            var (least, range) = (0.0, 0.0);
            for (var k = 0; k < count; k++)
            {
                least += parts[k].Least[use];
                range += parts[k].Most[use] - parts[k].Least[use];
            }

            if (range > 0)
            {
                var own = parts[index].Most[use] - parts[index].Least[use];
                Settle(parts, index, use, parts[index].Least[use] + ((amount - least) * (own / range)), demand);
            }
        }
    }

    /// <summary>Narrows one use's range to what the total and the other two ranges leave.</summary>
    private void Tighten(int use)
    {
        var (a, b) = ((use + 1) % Uses.Count, (use + 2) % Uses.Count);
        Least[use] = Math.Min(Math.Max(Least[use], Total - Most[a] - Most[b]), Most[use]);
        Most[use] = Math.Max(Math.Min(Most[use], Total - Least[a] - Least[b]), Least[use]);
    }
}
