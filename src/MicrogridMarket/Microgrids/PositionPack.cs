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

    public void SetAwards(int lane, in Award dayAhead, in Award realTime)
    {
        Lane(ref DayAheadEnergy, lane) = dayAhead.Energy;
        Lane(ref DayAheadReserve, lane) = dayAhead.Reserve;
        Lane(ref Energy, lane) = realTime.Energy;
        Lane(ref Reserve, lane) = realTime.Reserve;
    }

    /// <summary>One run's position.</summary>
    public readonly PositionRecord Get(int lane, Islanding islanding) =>
        new(
            new Award(DayAheadEnergy[lane], DayAheadReserve[lane]),
            new Award(Energy[lane], Reserve[lane]),
            Unserved[lane],
            Spilled[lane],
            UnservedHeat[lane],
            DumpedHeat[lane]
        )
        {
            Islanding = islanding,
        };
}
