using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Assets.PumpedHydros;

/// <summary>
/// Pumped storage after Basu et al. (2024). Volumes are in any one unit. Plans and results count the water as the MWh
/// that it would give: volume ÷ flow.
/// </summary>
internal sealed record PumpedHydro : Equipment, ICommittable
{
    [Key("The most output, counting reserve.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required double MaxPower { get; init; }

    [Key("The least output while generating.", Unit = "MW", Min = 0)]
    public double MinPower { get; init; }

    [Key("The most power drawn by the pump.", Unit = "MW", Min = 0, Max = MaxQuantity)]
    public required double MaxPump { get; init; }

    [Key("The least power drawn while pumping. If that is cut, the pump stops.", Unit = "MW", Min = 0, Default = "`max_pump`: a fixed speed")]
    public double? MinPump { get; init; }

    [Key("The most water in the upper reservoir, in any unit of volume.", Unit = "volume", Min = 0)]
    public required double MaxVolume { get; init; }

    [Key("The least.", Unit = "volume", Min = 0)]
    public double MinVolume { get; init; }

    [Key("The water at the start. Each day's plan ends there too.", Unit = "volume", Min = 0, Default = "halfway between the limits")]
    public double? InitialVolume { get; init; }

    [Key("The water used for each MWh generated. `stored_energy` in the results is the volume ÷ this.", Unit = "volume per MWh", Min = 0, AboveMin = true)]
    public required double Flow { get; init; }

    [Key("The water used while generating, even at 0 MW. Idling uses none.", Unit = "volume per hour", Min = 0)]
    public double NoLoadFlow { get; init; }

    [Key("The water lifted for each MWh pumped.", Unit = "volume per MWh", Min = 0, AboveMin = true)]
    public required double PumpFlow { get; init; }

    [Key("Fixes each period's mode: 1 generates, -1 pumps and 0 idles.", Min = -1, Max = 1, Default = "the plan chooses")]
    public Series? Mode { get; init; }

    [Key("Wear, on energy generated and on energy pumped.", Unit = "per MWh", Min = 0)]
    public double Cost { get; init; }

    [Key("The most reserve, while generating. The water must cover it for the whole period.", Unit = "MW", Min = 0)]
    public double MaxReserve { get; init; }

    /// <summary>MWh.</summary>
    public (double Least, double Start, double Most) Levels => (MinVolume / Flow, (InitialVolume ?? ((MinVolume + MaxVolume) / 2)) / Flow, MaxVolume / Flow);

    /// <summary>MW's worth of water.</summary>
    public double NoLoad => NoLoadFlow / Flow;

    public double PumpEfficiency => PumpFlow / Flow;

    public bool HasChoice => Mode is null;

    public override double Size => Math.Max(MaxPower, MaxPump);

    public override AssetFormulation Formulate(FormulationContext scope) => new PumpedHydroFormulation(this, scope);

    public override AssetOperator Operate(AssetPlan plan, OperatingContext context) => new PumpedHydroOperator(this, plan, context);

    public int StateAt(int period, double output) => output != 0 ? Math.Sign(output) : IsLeftOut(period) ? 0 : (int)Math.Max(0, Mode?[period] ?? 0);

    public int[] Commit(Horizon day, ReadOnlySpan<double> wishes)
    {
        var states = new int[day.Count];
        for (var t = 0; t < day.Count; t++)
        {
            states[t] = IsLeftOut(t) ? 0 : (int)(Mode?[t] ?? Math.Round((2.4 * wishes[t]) - 1.2));
        }

        return states;
    }

    public override IEnumerable<KeyProblem> Validate() => new (bool IsBroken, string Key, string Rule)[]
    {
        (MinPower > MaxPower, "min_power", $"must be at most max_power ({MaxPower.Show()})"),
        (MinPump > MaxPump, "min_pump", $"must be at most max_pump ({MaxPump.Show()})"),
        (MinVolume > MaxVolume, "min_volume", $"must be at most max_volume ({MaxVolume.Show()})"),
        (InitialVolume < MinVolume || InitialVolume > MaxVolume, "initial_volume", $"must lie between min_volume ({MinVolume.Show()}) and max_volume ({MaxVolume.Show()})"),
        (PumpFlow > Flow, "pump_flow", $"must be at most flow ({Flow.Show()}), or the plant would give more energy than it takes"),
        (PumpEfficiency < 0.001, "pump_flow", $"must be at least a thousandth of flow ({Flow.Show()})"),
        (Levels.Most > MaxQuantity || NoLoad > MaxQuantity, "flow", $"is so small that max_volume or no_load_flow comes to more than {MaxQuantity.Show()} MWh"),
        (Mode?.Values.Any(mode => mode is not (-1 or 0 or 1)) == true, "mode", "must be 1, -1 or 0 in each period"),
    }.Where(each => each.IsBroken).Select(each => new KeyProblem(each.Key, each.Rule));
}
