using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>An electrolyser, a tank, a demand for hydrogen and a fuel cell: <c>type: hydrogen</c>.</summary>
public sealed record Hydrogen : Equipment, IStore, ICommittable
{
    [Key("The most electricity that the electrolyser draws.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required double ElectrolyserPower { get; init; }

    [Key("The MWh of hydrogen from each MWh of electricity.", Min = 0.001, Max = 1)]
    public required double ElectrolyserEfficiency { get; init; }

    [Key("The least that the electrolyser draws while it runs.", Unit = "MW", Min = 0)]
    public double ElectrolyserMinPower { get; init; }

    [Key("The cost of each start of the electrolyser.", Min = 0)]
    public double ElectrolyserStartCost { get; init; }

    [Key("The most hydrogen in the tank.", Unit = "MWh", Min = 0, Max = MaxQuantity)]
    public required double Capacity { get; init; }

    [Key(
        "The hydrogen in the tank at the start. Plans end the study there too.",
        Unit = "MWh",
        Min = 0,
        Default = "half the capacity"
    )]
    public double? InitialEnergy { get; init; }

    [Key(
        "The hydrogen that is taken from the tank for other uses. What is not served is lost load.",
        Unit = "MW",
        Min = 0,
        Max = MaxQuantity
    )]
    public Series Demand { get; init; } = 0;

    [Key("The most electricity that the fuel cell gives.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public double FuelCellPower { get; init; }

    [Key("The MWh of electricity from each MWh of hydrogen.", Min = 0.001, Max = 1)]
    public double FuelCellEfficiency { get; init; } = 0.5;

    [Key("The least that the fuel cell gives while it runs.", Unit = "MW", Min = 0)]
    public double FuelCellMinPower { get; init; }

    [Key("The cost of each start of the fuel cell.", Min = 0)]
    public double FuelCellStartCost { get; init; }

    [Key("Wear and water, on electricity drawn and on electricity given.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

    [Key("Paid on the hydrogen demand that is not served.", Unit = "per MWh", Min = 0, Default = "its microgrid's")]
    public double? ValueOfLostLoad { get; init; }

    public override double Size => Math.Max(ElectrolyserPower, FuelCellPower);

    internal override double? LostLoadValue => ValueOfLostLoad;

    /// <summary>
    /// Whether the electrolyser runs only under a status of its own. One with no minimum and no start cost runs
    /// whenever the fuel cell is not committed.
    /// </summary>
    internal bool CommitsElectrolyser => ElectrolyserPower > 0 && ElectrolyserMinPower + ElectrolyserStartCost > 0;

    /// <summary>The same for the fuel cell.</summary>
    internal bool CommitsFuelCell => FuelCellPower > 0 && FuelCellMinPower + FuelCellStartCost > 0;

    internal StoreRating Rating =>
        new(
            0,
            InitialEnergy ?? Capacity / 2,
            Capacity,
            ElectrolyserPower,
            FuelCellPower,
            ElectrolyserEfficiency,
            FuelCellEfficiency
        );

    Cycle? IStore.Cycle => Cycle.Study;

    StoreRating IStore.Rating => Rating;

    bool ICommittable.HasChoice => CommitsElectrolyser || CommitsFuelCell;

    Asset IStore.With(Cycle cycle) => this;

    int ICommittable.CommitmentAt(int period, double output) =>
        output < 0 && CommitsElectrolyser ? Statuses.Pumping
        : output > 0 && CommitsFuelCell ? Statuses.On
        : Statuses.Off;

    int[] ICommittable.Commit(Horizon day, ReadOnlySpan<double> genes)
    {
        // The lowest third of a gene's range stands for the electrolyser, and the highest for the fuel cell.
        var commitment = new int[day.Count];
        for (var t = 0; t < genes.Length; t++)
        {
            commitment[t] = IsExcludedForOutageRisk(t)
                ? Statuses.Off
                : ((ICommittable)this).CommitmentAt(t, Math.Floor(3 * genes[t]) - 1);
        }

        return commitment;
    }

    public override AssetFormulation Formulate(FormulationContext context) => new HydrogenFormulation(this, context);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) =>
        new HydrogenOperator(this, plan, context);

    public override AssetRule CreateRule(CheckContext context) => new HydrogenRule(this, context);

    public override IEnumerable<KeyProblem> Validate()
    {
        if (InitialEnergy > Capacity)
        {
            yield return new("initial_energy", $"must be at most capacity ({Capacity.Show()})");
        }

        if (ElectrolyserMinPower > ElectrolyserPower)
        {
            yield return new(
                "electrolyser_min_power",
                $"must be at most electrolyser_power ({ElectrolyserPower.Show()})"
            );
        }

        if (FuelCellMinPower > FuelCellPower)
        {
            yield return new("fuel_cell_min_power", $"must be at most fuel_cell_power ({FuelCellPower.Show()})");
        }
    }
}
