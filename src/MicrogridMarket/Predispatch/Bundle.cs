using MicrogridMarket.Markets;

namespace MicrogridMarket.Predispatch;

/// <summary>Parts of proposals that share one weight: a single part, or all those of a group of microgrids.</summary>
/// <param name="Group">The group, or the microgrid if it has weights of its own.</param>
/// <param name="Parts">In the same order in every round.</param>
internal sealed record Bundle(int Group, (int Microgrid, ProposalPart Part)[] Parts)
{
    // An odd multiplier, which makes the key depend on the order of the parts.
    private const ulong KeyMultiplier = 0x9E3779B97F4A7C15;

    // Costs that differ by less than this much money are the same.
    private const double CostTolerance = 1e-9;

    /// <summary>The same for all bundles of its group that can stand in for it.</summary>
    public ulong Key { get; } = Parts.Aggregate(0UL, (key, each) => (key * KeyMultiplier) + each.Part.Id.Key);

    /// <summary>Whether another with its key is the same but for rounding.</summary>
    public bool Matches(Bundle other)
    {
        for (var k = 0; k < Parts.Length; k++)
        {
            var own = Parts[k].Part;
            var others = other.Parts[k].Part;
            var isSame = Math.Abs(own.Cost - others.Cost) <= CostTolerance;
            for (var t = 0; t < own.Energy.Length && isSame; t++)
            {
                var distance =
                    Math.Abs(own.Energy[t] - others.Energy[t]) + Math.Abs(own.Reserve[t] - others.Reserve[t]);
                isSame = distance <= Block.Tolerance;
            }

            if (!isSame)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>What it changes if it stands in for another with its key.</summary>
    public Change[] ChangesFrom(Bundle other)
    {
        static double[] Difference(double[] own, double[] others)
        {
            var difference = new double[own.Length];
            for (var t = 0; t < own.Length; t++)
            {
                difference[t] = own[t] - others[t];
            }

            return difference;
        }

        var changes = new Change[Parts.Length];
        for (var k = 0; k < changes.Length; k++)
        {
            var (microgrid, own) = Parts[k];
            var others = other.Parts[k].Part;
            changes[k] = new Change(
                microgrid,
                own.First,
                Difference(own.Energy, others.Energy),
                Difference(own.Reserve, others.Reserve),
                own.Cost - others.Cost
            );
        }

        return changes;
    }
}

/// <summary>What a column of the master adds to one microgrid's positions, in MW, and to its cost.</summary>
/// <param name="Microgrid">Its index.</param>
/// <param name="First">The period with which the two arrays start.</param>
/// <param name="Energy">Net MW sold.</param>
/// <param name="Reserve">MW held.</param>
/// <param name="Cost">Money.</param>
internal sealed record Change(int Microgrid, int First, double[] Energy, double[] Reserve, double Cost);
