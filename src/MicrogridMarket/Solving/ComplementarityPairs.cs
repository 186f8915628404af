namespace MicrogridMarket.Solving;

/// <summary>
/// Pairs of bounded variables of which only one may be above 0, such as charge and discharge. Most solutions satisfy
/// that anyway, so the binaries are added only after one does not.
/// </summary>
internal sealed class ComplementarityPairs
{
    // A variable at or below this counts as 0.
    private const double Zero = 1e-9;

    private readonly LinearModel model;
    private readonly (Expression A, double MaxA, Expression B, double MaxB)[] pairs;
    private bool enforced;

    public ComplementarityPairs(LinearModel model, Expression[] first, Expression[] second)
    {
        this.model = model;
        pairs =
        [
            .. first
                .Zip(second, (a, b) => (A: a, MaxA: model.UpperBound(a), B: b, MaxB: model.UpperBound(b)))
                .Where(pair => pair.MaxA > Zero && pair.MaxB > Zero),
        ];
        foreach (var (a, maxA, b, maxB) in pairs)
        {
            model.AtMost((1 / maxA * a) + (1 / maxB * b), 1);
        }
    }

    /// <summary>Adds valid inequalities, which speed up the search, when the binaries are added.</summary>
    public Action? Tighten { get; init; }

    /// <summary>Adds the binaries if the solution uses both values of a pair, and says whether it did.</summary>
    public bool EnforceIfBroken(double[] columns)
    {
        if (enforced || !pairs.Any(pair => Math.Min(pair.A.ValueAt(columns), pair.B.ValueAt(columns)) > Zero))
        {
            return false;
        }

        Enforce();
        return true;
    }

    public void Enforce()
    {
        foreach (var (a, maxA, b, maxB) in pairs)
        {
            var usesFirst = model.Binary();
            model.AtMost(a, maxA * usesFirst);
            model.AtMost(b, maxB * (1 - usesFirst));
        }

        Tighten?.Invoke();
        enforced = true;
    }
}
