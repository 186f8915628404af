using System.Runtime.CompilerServices;

namespace MicrogridMarket.Markets;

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
internal struct AllocationRange
{
    public double Total;
    public ByUse<double> Min;
    public ByUse<double> Max;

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
                Min[use] += isTied && size > 0 ? 0 : size;
                Max[use] += isTied && size < 0 ? 0 : size;
            }
        }
    }

    /// <summary>
    /// Fixes how much of one part goes to a use: as near a target as still lets all parts together meet the demand.
    /// </summary>
    public static void Allocate(
        Span<AllocationRange> parts,
        int index,
        int use,
        double target,
        ReadOnlySpan<double> demand
    )
    {
        ref var part = ref parts[index];
        if (part.Min[use] == part.Max[use])
        {
            return;
        }

        var allowed = part;
        for (var k = 0; k < Uses.Count; k++)
        {
            // This part must supply what the others cannot, and may supply only what they need not.
            var least = demand[k];
            var most = demand[k];
            for (var other = 0; other < parts.Length; other++)
            {
                if (other != index)
                {
                    least -= parts[other].Max[k];
                    most -= parts[other].Min[k];
                }
            }

            allowed.Min[k] = Math.Max(allowed.Min[k], least);
            allowed.Max[k] = Math.Min(allowed.Max[k], most);
        }

        allowed.Tighten(use);

        // Rounding can leave the allowed range just empty. The part's own range then prevails.
        var amount = Math.Min(Math.Max(target, allowed.Min[use]), allowed.Max[use]);
        part.Min[use] = part.Max[use] = Math.Min(Math.Max(amount, part.Min[use]), part.Max[use]);
        part.Tighten((use + 1) % Uses.Count);
        part.Tighten((use + 2) % Uses.Count);
    }

    /// <summary>
    /// Fixes one use for several parts, each at the same fraction of its range as far as the demand allows.
    /// </summary>
    public static void AllocateProRata(
        Span<AllocationRange> parts,
        int count,
        int use,
        double amount,
        ReadOnlySpan<double> demand
    )
    {
        for (var index = 0; index < count; index++)
        {
            var least = 0.0;
            var range = 0.0;
            for (var k = 0; k < count; k++)
            {
                least += parts[k].Min[use];
                range += parts[k].Max[use] - parts[k].Min[use];
            }

            if (range > 0)
            {
                var own = parts[index].Max[use] - parts[index].Min[use];
                Allocate(parts, index, use, parts[index].Min[use] + ((amount - least) * (own / range)), demand);
            }
        }
    }

    /// <summary>Narrows one use's range to what the total and the other two ranges leave.</summary>
    private void Tighten(int use)
    {
        var a = (use + 1) % Uses.Count;
        var b = (use + 2) % Uses.Count;
        Min[use] = Math.Min(Math.Max(Min[use], Total - Max[a] - Max[b]), Max[use]);
        Max[use] = Math.Max(Math.Min(Max[use], Total - Min[a] - Min[b]), Min[use]);
    }
}
