namespace MicrogridMarket.Solving;

/// <summary>
/// Pairs of values of which only one may be above 0, such as charge and discharge. Most solutions keep to that
/// unasked, so the binaries are added only after one does not.
/// </summary>
internal sealed class ExclusivePairs
{
    private readonly LinearModel model;
    private readonly Expression[] first;
    private readonly Expression[] second;
    private readonly double mostFirst;
    private readonly double mostSecond;
    private bool enforced;

    public ExclusivePairs(LinearModel model, Expression[] first, double mostFirst, Expression[] second, double mostSecond)
    {
        (this.model, this.first, this.mostFirst, this.second, this.mostSecond) = (model, first, mostFirst, second, mostSecond);
        foreach (var (a, b) in first.Zip(second))
        {
            model.AtMost((1 / mostFirst * a) + (1 / mostSecond * b), 1);
        }
    }

    /// <summary>Adds rows that hold only for exclusive pairs, and speed up the search, when the binaries are added.</summary>
    public Action? Tighten { get; init; }

    /// <summary>Adds the binaries if the solution uses both values of a pair, and says whether it did.</summary>
    public bool EnforceIfBroken(double[] columns)
    {
        if (enforced || !first.Zip(second).Any(pair => Math.Min(pair.First.ValueAt(columns), pair.Second.ValueAt(columns)) > 1e-9))
        {
            return false;
        }

        foreach (var (a, b) in first.Zip(second))
        {
            var usesFirst = model.Binary();
            model.AtMost(a, mostFirst * usesFirst);
            model.AtMost(b, mostSecond * (1 - usesFirst));
        }

        Tighten?.Invoke();
        return enforced = true;
    }
}
