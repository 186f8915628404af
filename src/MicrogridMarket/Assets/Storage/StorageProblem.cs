namespace MicrogridMarket.Assets;

/// <summary>The reward of a period against the energy drawn from a store: Φ in eq. (V2).</summary>
/// <param name="period">The study's period.</param>
/// <param name="price">The expected price per MWh.</param>
/// <param name="penalty">The penalty on each MWh by which the power leaves the plan.</param>
internal delegate ConcaveFunction PeriodReward(int period, double price, double penalty);

/// <summary>A store as the dynamic programme of <see cref="StorageValues"/> sees it.</summary>
/// <param name="Min">The lowest state of charge, in MWh.</param>
/// <param name="Max">The highest state of charge.</param>
/// <param name="Initial">The state of charge at which each cycle starts and ends.</param>
/// <param name="Reward">What charging and discharging earn.</param>
internal sealed record StorageProblem(double Min, double Max, double Initial, PeriodReward Reward)
{
    /// <summary>The share of the energy above the minimum that self-discharge leaves in a period.</summary>
    public double Retention { get; init; } = 1;

    /// <summary>Its planned state of charge by period, if it carries energy from day to day.</summary>
    public double[]? CarriedOver { get; init; }

    /// <summary>The MWh stored for each MWh drawn from the bus, and the MWh given for each MWh stored.</summary>
    public (double Charge, double Discharge) Efficiency { get; init; } = (1, 1);

    /// <summary>
    /// Adds what stored energy earns as reserve in a period to a function of the state of charge: Ψ in eq. (V1).
    /// </summary>
    public Func<int, ConcaveFunction, ConcaveFunction> AddReserveIncome { get; init; } = (_, value) => value;

    /// <summary>
    /// The value at a day's end, in place of eq. (V3), for energy that is not carried into the next day.
    /// </summary>
    public ConcaveFunction? TerminalValue { get; init; }
}
