using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;
using static MicrogridMarket.Vectors.Pack;

namespace MicrogridMarket.Microgrids;

/// <summary>A <see cref="PositionRecord"/> for each run of a pack.</summary>
internal struct PositionPack
{
    public Pack DayAheadEnergy;
    public Pack DayAheadReserve;
    public Pack Energy;
    public Pack Reserve;
    public Pack Unserved;
    public Pack Spilled;
    public Pack UnservedHeat;
    public Pack DumpedHeat;
    public Mask IsCutOff;

    /// <summary>The same position in every run.</summary>
    public PositionPack(in PositionRecord position)
    {
        DayAheadEnergy = position.DayAhead.Energy;
        DayAheadReserve = position.DayAhead.Reserve;
        Energy = position.RealTime.Energy;
        Reserve = position.RealTime.Reserve;
        Unserved = position.Unserved;
        Spilled = position.Spilled;
        UnservedHeat = position.UnservedHeat;
        DumpedHeat = position.DumpedHeat;
        IsCutOff = position.Islanding.IsCutOff;
    }

    public void SetAwards(int lane, in Award dayAhead, in Award realTime, Islanding islanding)
    {
        Lane(in DayAheadEnergy, lane) = dayAhead.Energy;
        Lane(in DayAheadReserve, lane) = dayAhead.Reserve;
        Lane(in Energy, lane) = realTime.Energy;
        Lane(in Reserve, lane) = realTime.Reserve;
        Mask.Set(ref IsCutOff, lane, islanding.IsCutOff);
    }

    /// <summary>One run's position.</summary>
    public readonly PositionRecord Get(int lane, Islanding islanding) =>
        new(
            new Award(Lane(in DayAheadEnergy, lane), Lane(in DayAheadReserve, lane)),
            new Award(Lane(in Energy, lane), Lane(in Reserve, lane)),
            Lane(in Unserved, lane),
            Lane(in Spilled, lane),
            Lane(in UnservedHeat, lane),
            Lane(in DumpedHeat, lane)
        )
        {
            Islanding = islanding,
        };
}
