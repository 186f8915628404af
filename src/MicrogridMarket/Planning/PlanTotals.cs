using System.Text.Json.Nodes;
using MicrogridMarket.Assets;

namespace MicrogridMarket.Planning;

/// <summary>One day of a plan in figures.</summary>
/// <param name="Profit">In the case that the plan assumed, or as a mean over its planning scenarios.</param>
/// <param name="RetailRevenue">On the load that it serves.</param>
/// <param name="OwnCost">Operating cost and lost load, before any trade.</param>
/// <param name="Emission">Kg.</param>
/// <param name="Gap">The proven relative gap of its cost.</param>
internal sealed record PlanTotals(double Profit, double RetailRevenue, double OwnCost, double Emission, double Gap)
{
    /// <summary>The retail revenue forgone on load that it sheds or cuts.</summary>
    public double ForgoneRetailRevenue { get; init; }

    /// <summary>MWh of load that is shifted, and never made up.</summary>
    public double LostShiftedEnergy { get; init; }

    /// <summary>By asset, the MWh of its own demand that it gives up, such as what vehicles leave without.</summary>
    public OrderedDictionary<string, double> Undelivered { get; init; } = [];

    /// <summary>
    /// How far the profit at the terms of its outlook lies above that at the expected local prices. It is mostly
    /// congestion rent, which is the operator's. A schedule has none.
    /// </summary>
    public double Rent { get; init; }

    /// <summary>Under a demand charge, the MW of import that it expects to pay for.</summary>
    public double PeakImport { get; init; }

    /// <summary>The unpaid penalty on stores that miss their targets.</summary>
    public double StoragePenalty { get; init; }

    /// <summary>
    /// Whether the strategy holds the profit out as a promise, so that runs can be judged against it.
    /// </summary>
    public bool IsPromise { get; init; }

    /// <summary>The strategy's own sums of money, by their names in the results. They add up over days.</summary>
    public OrderedDictionary<string, double> Amounts { get; init; } = [];

    /// <summary>Costs that entered the objective but are no part of its profit, likewise.</summary>
    public OrderedDictionary<string, double> EstimationCosts { get; init; } = [];

    /// <summary>The strategy's other findings, as they appear in the results.</summary>
    public JsonObject Diagnostics { get; init; } = [];

    /// <summary>The first rule that it had to break: see <see cref="SoftConstraints"/>.</summary>
    public string? BrokenRule { get; init; }

    public string? Warning { get; init; }

    /// <summary>Why the strategy bids just as the deterministic one does, if it does.</summary>
    public string? ChangesNothing { get; init; }

    /// <summary>The market that it was planned against. It is kept only until the plan has been rehearsed.</summary>
    public MarketOutlook? Outlook { get; init; }

    /// <summary>
    /// The profit that it expected before its rehearsals gave their mean. Learning bidders go on measuring their
    /// days against this, so that the runs are what was rehearsed.
    /// </summary>
    public double? ProfitBeforeRehearsals { get; init; }
}
