using MicrogridMarket.Solving;

namespace MicrogridMarket.Predispatch;

/// <summary>
/// The commitment behind each of a microgrid's proposals for a day, which the operator is never told.
/// </summary>
internal sealed class CommitmentLog
{
    // By proposal, each binary. It is null where that is a fraction.
    private readonly List<bool?[]> proposals = [];

    // By the key of a part that has free binaries, their places.
    private readonly Dictionary<ulong, int[]> places = [];

    /// <summary>Enters a proposal's binaries, and returns its <see cref="Proposal.Number"/>.</summary>
    public int Add(List<int> binaries, double[] columns)
    {
        var values = new bool?[binaries.Count];
        for (var k = 0; k < values.Length; k++)
        {
            var value = columns[binaries[k]];
            values[k] = Binary.IsWhole(value) ? Math.Round(value) == 1 : null;
        }

        proposals.Add(values);
        return proposals.Count - 1;
    }

    /// <summary>Says which binaries the parts with a key decide.</summary>
    public void Assign(ulong key, int[] binaries) => places[key] = binaries;

    /// <summary>The whole commitment that all parts of a combination share. It is null if there is none.</summary>
    public double[]? SharedBy(Combination combination)
    {
        var shared = (bool?[])proposals[combination.First].Clone();
        var isDecided = new bool[shared.Length];
        foreach (var part in combination.Parts)
        {
            foreach (var k in places.GetValueOrDefault(part.Key, []))
            {
                var value = proposals[part.Proposal][k];
                shared[k] = !isDecided[k] || shared[k] == value ? value : null;
                isDecided[k] = true;
            }
        }

        return Array.Exists(shared, value => value is null)
            ? null
            : Array.ConvertAll(shared, value => value == true ? 1.0 : 0);
    }
}
