using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>
/// Slacks for constraints that some days cannot keep, such as pumping with no supply. <c>schedule</c> must keep them. A
/// study has to go on, so where no plan keeps them, its plan may violate them at a steep penalty: σ in eq. (P1).
/// </summary>
public sealed class SoftConstraints
{
    // A slack of no more than this many MWh is rounding.
    private const double Negligible = 1e-8;

    private readonly List<Violation> violations = [];
    private readonly LinearModel model;
    private readonly bool mayBeViolated;

    internal SoftConstraints(LinearModel model, bool mayBeViolated)
    {
        this.model = model;
        this.mayBeViolated = mayBeViolated;
    }

    /// <summary>The sum of all slacks, in MWh.</summary>
    internal Expression Total => Expression.Sum(violations.Select(violation => violation.Amount));

    /// <summary>
    /// The MWh by which a constraint is violated in a period. It is 0 unless no plan exists without it.
    /// </summary>
    /// <param name="t">The horizon's period.</param>
    /// <param name="upperBound">The most MWh that could be needed.</param>
    /// <param name="description">What to tell the user if it is used.</param>
    public Expression Slack(int t, double upperBound, string description)
    {
        if (!mayBeViolated)
        {
            return 0;
        }

        var amount = model.Variable(0, upperBound);
        violations.Add(new Violation(t, amount, description));
        return amount;
    }

    internal Violation? FirstViolation(Solution solution) =>
        violations.Where(violation => solution[violation.Amount] > Negligible).MinBy(violation => violation.Period);

    internal sealed record Violation(int Period, Expression Amount, string Description);
}
