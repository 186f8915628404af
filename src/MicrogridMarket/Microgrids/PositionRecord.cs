using MicrogridMarket.Assets;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Microgrids;

/// <summary>A microgrid's position in one period. All quantities are in MW.</summary>
/// <param name="DayAhead">Its day-ahead award.</param>
/// <param name="RealTime">Its real-time award, which it delivers.</param>
/// <param name="Unserved">Load that is shed.</param>
/// <param name="Spilled">Output that is thrown away.</param>
/// <param name="UnservedHeat">Heat load that is shed.</param>
/// <param name="DumpedHeat">Heat that is thrown away.</param>
public readonly record struct PositionRecord(
    Award DayAhead,
    Award RealTime,
    double Unserved,
    double Spilled,
    double UnservedHeat = 0,
    double DumpedHeat = 0
)
{
    internal Islanding Islanding { get; init; }
}
