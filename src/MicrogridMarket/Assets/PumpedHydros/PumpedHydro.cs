using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets;

/// <summary>
/// Pumped storage after Basu et al. (2024). Volumes are in any one unit. Plans and results count the water as the MWh
/// that it would give: volume ÷ flow.
/// </summary>
public sealed record PumpedHydro : Equipment, ICommittable, IStore
{
    private const double MinPumpEfficiency = 0.001;

    // A gene from 0 to 1 is spread over -1.2 to 1.2 and rounded, which gives idling a little more room than either
    // mode.
    private const double GeneReach = 1.2;

    [Key("The most output, counting reserve.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required double MaxPower { get; init; }

    [Key("The least output while generating.", Unit = "MW", Min = 0)]
    public double MinPower { get; init; }

    [Key("The most power drawn by the pump.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required double MaxPump { get; init; }

    [Key(
        "The least power drawn while pumping. If that is cut, the pump stops.",
        Unit = "MW",
        Min = 0,
        Default = "`max_pump`: a fixed speed"
    )]
    public double? MinPump { get; init; }

    [Key("The most water in the upper reservoir, in any unit of volume.", Unit = "volume", Min = 0)]
    public required double MaxVolume { get; init; }

    [Key("The least.", Unit = "volume", Min = 0)]
    public double MinVolume { get; init; }

    [Key(
        "The water at the start. Each `cycle` ends there too.",
        Unit = "volume",
        Min = 0,
        Default = "halfway between the limits"
    )]
    public double? InitialVolume { get; init; }

    [Key(
        "The water used for each MWh generated. `stored_energy` in the results is the volume ÷ this.",
        Unit = "volume per MWh",
        Min = 0,
        AboveMin = true
    )]
    public required double Flow { get; init; }

    [Key("The water used while generating, even at 0 MW. Idling uses none.", Unit = "volume per hour", Min = 0)]
    public double NoLoadFlow { get; init; }

    [Key("The water lifted for each MWh pumped.", Unit = "volume per MWh", Min = 0, AboveMin = true)]
    public required double PumpFlow { get; init; }

    [Key(
        "Fixes each period's mode: 1 generates, -1 pumps and 0 idles.",
        Min = -1,
        Max = 1,
        Default = "the plan chooses"
    )]
    public Series? Mode { get; init; }

    [Key("Wear, on energy generated and on energy pumped.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

    [Key("The most reserve, while generating. The water must cover it for the whole period.", Unit = "MW", Min = 0)]
    public double MaxReserve { get; init; }

    [Key("When its plans return to `initial_volume`.", Default = "`study`; in version 1, `day`")]
    public Cycle? Cycle { get; init; }

    public override double Size => Math.Max(MaxPower, MaxPump);

    /// <summary>The reservoir's limits and its initial content, in MWh.</summary>
    internal (double Min, double Initial, double Max) Reservoir =>
        (MinVolume / Flow, (InitialVolume ?? ((MinVolume + MaxVolume) / 2)) / Flow, MaxVolume / Flow);

    /// <summary>The no-load flow, as the MW that this water would give.</summary>
    internal double NoLoad => NoLoadFlow / Flow;

    internal double PumpEfficiency => PumpFlow / Flow;

    bool ICommittable.HasChoice => Mode is null;

    StoreRating IStore.Rating =>
        new(Reservoir.Min, Reservoir.Initial, Reservoir.Max, MaxPump, MaxPower, PumpEfficiency, DischargeEfficiency: 1);

    Asset IStore.With(Cycle cycle) => this with { Cycle = cycle };

    public override AssetFormulation Formulate(FormulationContext context) => new PumpedHydroFormulation(this, context);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) =>
        new PumpedHydroOperator(this, plan, context);

    public override AssetRule CreateRule(CheckContext context) => new PumpedHydroRule(this, context);

    int ICommittable.CommitmentAt(int period, double output) =>
        output != 0 ? Math.Sign(output)
        : IsExcludedForOutageRisk(period) ? 0
        : (int)Math.Max(0, Mode?[period] ?? 0);

    int[] ICommittable.Commit(Horizon day, ReadOnlySpan<double> genes)
    {
        var modes = new int[day.Count];
        for (var t = 0; t < day.Count; t++)
        {
            modes[t] = IsExcludedForOutageRisk(t)
                ? 0
                : (int)(Mode?[t] ?? Math.Round((2 * GeneReach * genes[t]) - GeneReach));
        }

        return modes;
    }

    public override IEnumerable<KeyProblem> Validate()
    {
        if (MinPower > MaxPower)
        {
            yield return new("min_power", $"must be at most max_power ({MaxPower.Show()})");
        }

        if (MinPump > MaxPump)
        {
            yield return new("min_pump", $"must be at most max_pump ({MaxPump.Show()})");
        }

        if (MinVolume > MaxVolume)
        {
            yield return new("min_volume", $"must be at most max_volume ({MaxVolume.Show()})");
        }

        if (InitialVolume < MinVolume || InitialVolume > MaxVolume)
        {
            yield return new(
                "initial_volume",
                $"must lie between min_volume ({MinVolume.Show()}) and max_volume ({MaxVolume.Show()})"
            );
        }

        if (PumpFlow > Flow)
        {
            yield return new(
                "pump_flow",
                $"must be at most flow ({Flow.Show()}), or the plant would give more energy than it takes"
            );
        }

        if (PumpEfficiency < MinPumpEfficiency)
        {
            yield return new("pump_flow", $"must be at least a thousandth of flow ({Flow.Show()})");
        }

        if (Reservoir.Max > MaxQuantity || NoLoad > MaxQuantity)
        {
            yield return new(
                "flow",
                $"is so small that max_volume or no_load_flow comes to more than {MaxQuantity.Show()} MWh"
            );
        }

        if (Mode?.Values.Any(mode => mode is not (-1 or 0 or 1)) == true)
        {
            yield return new("mode", "must be 1, -1 or 0 in each period");
        }
    }
}
