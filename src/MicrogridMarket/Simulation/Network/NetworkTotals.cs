namespace MicrogridMarket.Simulation;

/// <summary>One run's totals for the network: its columns of <c>system.csv</c>. They are those of real time.</summary>
public struct NetworkTotals
{
    /// <summary>The MWh that lines and shunts take.</summary>
    public double Losses { get; internal set; }

    /// <summary>The lowest voltage at any bus in any period, in per unit. It is null under <c>dc</c>.</summary>
    public double? MinVoltage { get; internal set; }

    /// <summary>Likewise the highest.</summary>
    public double? MaxVoltage { get; internal set; }

    /// <summary>The highest share of its rating that any line carries. It is null if none has a rating.</summary>
    public double? MaxLoading { get; internal set; }

    /// <summary>
    /// Hours in which a limit gives way, or the power flow passes one by more than 0.001 per unit or 1 %.
    /// </summary>
    public double ViolationHours { get; internal set; }

    /// <summary>Hours whose power flow does not converge. They count as violations too.</summary>
    public double UnsolvedHours { get; internal set; }

    /// <summary>The MWh of the network's own loads that are served.</summary>
    public double Load { get; internal set; }

    /// <summary>What those loads pay, in both markets.</summary>
    public double LoadPayment { get; internal set; }

    /// <summary>The MWh of them that are shed.</summary>
    public double UnservedEnergy { get; internal set; }
}

/// <summary>A bus in one auction. Its voltage is not a number if there is none.</summary>
internal readonly record struct BusRecord(
    double Price,
    double LossPrice,
    double CongestionPrice,
    double VoltagePrice,
    double ReactivePrice,
    double Voltage
);

/// <summary>A line in one auction. What it does not have is not a number.</summary>
/// <param name="Flow">The MW that enter at its first end.</param>
/// <param name="ReactiveFlow">The Mvar.</param>
/// <param name="Loading">As a share of its rating.</param>
/// <param name="Losses">In MW.</param>
/// <param name="ShadowPrice">What one more MVA of rating would save in an hour.</param>
internal readonly record struct LineRecord(
    double Flow,
    double ReactiveFlow,
    double Loading,
    double Losses,
    double ShadowPrice
);

/// <summary>The network in one auction of a detailed run.</summary>
internal sealed record NetworkRecord(BusRecord[] Buses, LineRecord[] Lines);
