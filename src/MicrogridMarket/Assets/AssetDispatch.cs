using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>What an asset does in each period of one planning scenario. A null array means "does not apply".</summary>
/// <param name="power">MW of its own output. A load is negative, whether it is served or not.</param>
public sealed class AssetDispatch(Expression[] power)
{
    /// <summary>MW of its own output. A load is negative, whether it is served or not.</summary>
    public Expression[] Power => power;

    /// <summary>MW held as reserve.</summary>
    public Expression[]? Reserve { get; init; }

    /// <summary>MW of load that earns the retail price, served or not.</summary>
    public Expression[]? Demand { get; init; }

    /// <summary>MW of load that is served unless it is shed.</summary>
    public double[]? FirmLoad { get; init; }

    /// <summary>
    /// The most MW that it could give, given its commitment alone. It bounds a stochastic plan's bid.
    /// </summary>
    public Expression[]? CommittedCapacity { get; init; }

    /// <summary>MWh in storage at the period's end.</summary>
    public Expression[]? StateOfCharge { get; init; }

    /// <summary>The commitment: 1 while it is on, and 0 while it is off.</summary>
    public Expression[]? On { get; init; }

    /// <summary>The money that the period costs.</summary>
    public Expression[]? Cost { get; init; }

    /// <summary>The kg that the period emits.</summary>
    public Expression[]? Emission { get; init; }

    /// <summary>Whether its reserve is 0 unless it is <see cref="On"/>.</summary>
    internal bool HoldsReserveOnlyWhileOn { get; init; }

    /// <summary>MW of load that it gives up itself, which is priced as shed load.</summary>
    internal Expression[]? LostLoad { get; init; }

    /// <summary>MW that count towards the microgrid's headroom, eq. (P6).</summary>
    internal Expression[]? Headroom { get; init; }

    /// <summary>See <see cref="AssetPlan.Details"/>.</summary>
    internal Expression[][]? Details { get; init; }

    /// <summary>See <see cref="AssetPlan.Mode"/>.</summary>
    internal Expression[]? Mode { get; init; }

    /// <summary>
    /// Costs that enter the plan's objective but are never paid, eq. (R2), by their names in the results.
    /// </summary>
    internal (string Name, Expression Cost)[] EstimationCosts { get; init; } = [];

    /// <summary>For a store with a target at the horizon's end.</summary>
    internal StorageEnd? StorageEnd { get; init; }

    /// <summary>
    /// What its state at the horizon's end costs in the look-ahead, which is no part of this plan's profit.
    /// </summary>
    internal Expression LaterCost { get; init; }

    /// <summary>Its MW if nothing controlled it: a load's demand, the available wind or sun, or else 0.</summary>
    internal double[]? UncontrolledPower { get; init; }

    /// <summary>The MW, 0 or more, by which it is turned below <see cref="UncontrolledPower"/>.</summary>
    internal Expression[]? ExtraWithdrawal { get; init; }

    /// <summary>
    /// The same, but giving and costing nothing in the periods of an outage. A store's periods depend on each other, so
    /// it stays as it is.
    /// </summary>
    internal AssetDispatch Without(bool[] isOut)
    {
        if (StateOfCharge is not null || !isOut.Contains(true))
        {
            return this;
        }

        Expression[]? InService(Expression[]? byPeriod) =>
            byPeriod?.Select((value, t) => isOut[t] ? 0 : value).ToArray();
        return new AssetDispatch(InService(Power)!)
        {
            Reserve = InService(Reserve),
            Cost = InService(Cost),
            Emission = InService(Emission),
            CommittedCapacity = CommittedCapacity,
            On = On,
            Headroom = Headroom,
            EstimationCosts = EstimationCosts,
            LaterCost = LaterCost,
        };
    }

    /// <summary>Reads its plan from a solution.</summary>
    internal AssetPlan Read(Solution solution, double[] input) =>
        new()
        {
            Power = solution[Power],
            Reserve = Reserve is null ? new double[Power.Length] : solution[Reserve],
            Input = input,
            StateOfCharge = StateOfCharge is null ? [] : solution[StateOfCharge],
            On = On is null ? [] : Array.ConvertAll(solution[On], on => on > 0.5),
            Mode = Mode is null ? [] : Array.ConvertAll(solution[Mode], mode => (int)Math.Round(mode)),
            Details = Array.ConvertAll(Details ?? [], figures => solution[figures]),
            VariesByScenario = new bool[Power.Length],
        };
}
