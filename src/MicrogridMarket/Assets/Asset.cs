using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>
/// A kind of load or plant. Declare its data as properties with <see cref="KeyAttribute"/>, and give it three parts:
/// a formulation for plans, an operator for runs, and a rule for the checker.
/// </summary>
public abstract record Asset : ScenarioPart
{
    /// <summary>
    /// The most MW, or MWh, of one asset. Beyond it, rounding would swamp the 1e-9 MW that the auction tells apart.
    /// </summary>
    internal const double MaxQuantity = 1e6;

    [Name]
    [Key("Its name, unique within the microgrid.")]
    public required string Name { get; init; }

    /// <summary>The demand or weather that it learns period by period, if any.</summary>
    public virtual AssetInput? Input => null;

    /// <summary>Its rated power in MW. It serves to warn of a value that is given in another unit.</summary>
    public abstract double Size { get; }

    /// <summary>What each MW of its own output means for electricity, heat and gas.</summary>
    internal virtual ConversionFactors Conversion => ConversionFactors.Electric;

    /// <summary>What losing a MWh of its own demand costs, if that differs from its microgrid's value.</summary>
    internal virtual double? LostLoadValue => null;

    /// <summary>Whether it draws random numbers of its own, beyond its input and its outages.</summary>
    internal virtual bool IsRandom => false;

    /// <summary>Adds its part of a plan to the linear model.</summary>
    public abstract AssetFormulation Formulate(FormulationContext context);

    /// <summary>Prepares to bid and dispatch around its plan for the whole study.</summary>
    public abstract AssetOperator Operate(AssetPlan plan, OperatingContext context);

    /// <summary>Makes the checker's rule for it, which must share no code with the two parts above.</summary>
    public abstract AssetRule CreateRule(CheckContext context);

    /// <summary>What is wrong with its keys, given the study's periods.</summary>
    internal virtual IEnumerable<KeyProblem> ProblemsIn(Timeline timeline) => [];

    /// <summary>
    /// The most MW of its own output that it can keep up in a shortage, given its input. A load's are negative.
    /// </summary>
    internal virtual double FirmOutput(double input) => Input?.Role == InputRole.Renewable ? input : -input;

    /// <summary>The MW by which its output may rise and fall in a period. It is null if they never limit it.</summary>
    internal virtual (double Up, double Down)? RampLimits(double hours) => null;

    /// <summary>The most money an hour that is lost because its cost is bid in a few blocks.</summary>
    internal virtual double LossFromBlocks(MarketRules rules) => 0;

    /// <summary>
    /// Whether it is so likely to be out of service in one of the study's periods that it is not used at all.
    /// </summary>
    internal virtual bool IsExcludedForOutageRisk(int period) => false;
}
