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
            Power = Power[lane],
            Reserve = Reserve[lane],
            Heat = Heat[lane],
            Gas = Gas[lane],
            LostLoad = LostLoad[lane],
            Demand = Demand[lane],
            Cost = Cost[lane],
            Emission = Emission[lane],
            Available = UnlessMissing(Available[lane]),
            StateOfCharge = UnlessMissing(StateOfCharge[lane]),
            Spilled = Spilled[lane],
            On = IsCommitted[lane] ? On[lane] : null,
            IsOut = IsOut[lane],
            AnnouncesStart = AnnouncesStart[lane],
        };
    }

    public void Set(int lane, in AssetOutput output)
    {
        Lane(ref Power, lane) = output.Power;
        Lane(ref Reserve, lane) = output.Reserve;
        Lane(ref Heat, lane) = output.Heat;
        Lane(ref Gas, lane) = output.Gas;
        Lane(ref LostLoad, lane) = output.LostLoad;
        Lane(ref Demand, lane) = output.Demand;
        Lane(ref Cost, lane) = output.Cost;
        Lane(ref Emission, lane) = output.Emission;
        Lane(ref Available, lane) = output.Available ?? double.NaN;
        Lane(ref StateOfCharge, lane) = output.StateOfCharge ?? double.NaN;
        Lane(ref Spilled, lane) = output.Spilled;
        Mask.Set(ref IsCommitted, lane, output.On is not null);
        Mask.Set(ref On, lane, output.On == true);
        Mask.Set(ref IsOut, lane, output.IsOut);
        Mask.Set(ref AnnouncesStart, lane, output.AnnouncesStart);
    }
}
