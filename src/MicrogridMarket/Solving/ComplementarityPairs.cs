namespace MicrogridMarket.Solving;

/// <summary>
/// Pairs of bounded variables of which only one may be above 0, such as charge and discharge. Most solutions keep to
/// that unasked, so the binaries are added only after one does not.
/// </summary>
internal sealed class ComplementarityPairs
{
    private readonly LinearModel model;
    private readonly (Expression A, double MostA, Expression B, double MostB)[] pairs;
    private bool enforced;

    public ComplementarityPairs(LinearModel model, Expression[] first, Expression[] second)
    {
        this.model = model;
        pairs = [.. first.Zip(second, (a, b) => (A: a, MostA: model.UpperBound(a), B: b, MostB: model.UpperBound(b))).Where(pair => pair.MostA > 1e-9 && pair.MostB > 1e-9)];
        foreach (var (a, mostA, b, mostB) in pairs)
        {
            model.AtMost((1 / mostA * a) + (1 / mostB * b), 1);
        }
    }

    /// <summary>Adds rows that hold only for exclusive pairs, and speed up the search, when the binaries are added.</summary>
    public Action? Tighten { get; init; }

    /// <summary>Adds the binaries if the solution uses both values of a pair, and says whether it did.</summary>
    public bool EnforceIfBroken(double[] columns)
    {
        if (enforced || !pairs.Any(pair => Math.Min(pair.A.ValueAt(columns), pair.B.ValueAt(columns)) > 1e-9))
        {
            return false;
        }

        Enforce();
        return true;
    }

    public void Enforce()
    {
        foreach (var (a, mostA, b, mostB) in pairs)
        {
            var usesFirst = model.Binary();
            model.AtMost(a, mostA * usesFirst);
            model.AtMost(b, mostB * (1 - usesFirst));
        }

        Tighten?.Invoke();
        enforced = true;
    }
}
