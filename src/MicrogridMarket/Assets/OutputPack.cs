using MicrogridMarket.Vectors;
using static MicrogridMarket.Vectors.Pack;

namespace MicrogridMarket.Assets;

/// <summary>An <see cref="AssetOutput"/> for each run of a pack. "Not a number" stands for a null figure.</summary>
internal struct OutputPack()
{
    public Pack Power;
    public Pack Reserve;
    public Pack Heat;
    public Pack Gas;
    public Pack LostLoad;
    public Pack Demand;
    public Pack Cost;
    public Pack Emission;
    public Pack Available = double.NaN;
    public Pack StateOfCharge = double.NaN;
    public Pack Spilled;

    /// <summary>Whether <see cref="On"/> applies.</summary>
    public Mask IsCommitted;
    public Mask On;
    public Mask IsOut;
    public Mask AnnouncesStart;

    /// <summary>The same output in every run.</summary>
    public OutputPack(in AssetOutput output)
        : this()
    {
        Power = output.Power;
        Reserve = output.Reserve;
        Heat = output.Heat;
        Gas = output.Gas;
        LostLoad = output.LostLoad;
        Demand = output.Demand;
        Cost = output.Cost;
        Emission = output.Emission;
        Available = output.Available ?? double.NaN;
        StateOfCharge = output.StateOfCharge ?? double.NaN;
        Spilled = output.Spilled;
        IsCommitted = output.On is not null;
        On = output.On == true;
        IsOut = output.IsOut;
        AnnouncesStart = output.AnnouncesStart;
    }

    /// <summary>One run's output.</summary>
    public readonly AssetOutput Get(int lane)
    {
        static double? UnlessMissing(double value) => double.IsNaN(value) ? null : value;
        return new AssetOutput
        {
            Power = Lane(in Power, lane),
            Reserve = Lane(in Reserve, lane),
            Heat = Lane(in Heat, lane),
            Gas = Lane(in Gas, lane),
            LostLoad = Lane(in LostLoad, lane),
            Demand = Lane(in Demand, lane),
            Cost = Lane(in Cost, lane),
            Emission = Lane(in Emission, lane),
            Available = UnlessMissing(Lane(in Available, lane)),
            StateOfCharge = UnlessMissing(Lane(in StateOfCharge, lane)),
            Spilled = Lane(in Spilled, lane),
            On = Mask.Get(in IsCommitted, lane) ? Mask.Get(in On, lane) : null,
            IsOut = Mask.Get(in IsOut, lane),
            AnnouncesStart = Mask.Get(in AnnouncesStart, lane),
        };
    }

    public void Set(int lane, in AssetOutput output)
    {
        Lane(in Power, lane) = output.Power;
        Lane(in Reserve, lane) = output.Reserve;
        Lane(in Heat, lane) = output.Heat;
        Lane(in Gas, lane) = output.Gas;
        Lane(in LostLoad, lane) = output.LostLoad;
        Lane(in Demand, lane) = output.Demand;
        Lane(in Cost, lane) = output.Cost;
        Lane(in Emission, lane) = output.Emission;
        Lane(in Available, lane) = output.Available ?? double.NaN;
        Lane(in StateOfCharge, lane) = output.StateOfCharge ?? double.NaN;
        Lane(in Spilled, lane) = output.Spilled;
        Mask.Set(ref IsCommitted, lane, output.On is not null);
        Mask.Set(ref On, lane, output.On == true);
        Mask.Set(ref IsOut, lane, output.IsOut);
        Mask.Set(ref AnnouncesStart, lane, output.AnnouncesStart);
    }
}
