using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;

namespace MicrogridMarket.Evaluation;

/// <summary>Balances a given schedule against the grid, and prices that trade at the grid's forecast offers.</summary>
internal sealed class ScheduleBalance(MarketSetup setup, Microgrid microgrid, GridOffer[] offers)
{
    public double Efficiency { get; } = microgrid.Transformer?.Efficiency ?? 1;

    /// <summary>The most MW that the microgrid may buy, and sell.</summary>
    public (double Import, double Export) LimitsIn(int t)
    {
        var connection = microgrid.ConnectionLimit ?? double.MaxValue;
        return (Math.Min(offers[t].ImportLimit, connection), Math.Min(offers[t].ExportLimit, connection));
    }

    /// <summary>Finds the position that a period's outputs come to, and notes each limit that it breaks.</summary>
    public PositionRecord PositionIn(int t, DaySchedule schedule, AssetOutput[] outputs, BrokenLimits broken)
    {
        var unserved = schedule.Unserved[t];
        var power = unserved;
        var held = 0.0;
        var heat = 0.0;
        var demand = 0.0;
        var heatDemand = 0.0;
        foreach (ref var output in outputs.AsSpan())
        {
            power += output.Power;
            held += output.Reserve;
            heat += output.Heat;
            demand -= output.Demand > 0 ? output.Power : 0;
            heatDemand -= output.Demand > 0 ? output.Heat : 0;
        }

        var export = -schedule.Import?[t] ?? ToMarket(power);
        broken.AddExcess(t, "its power does not balance grid_import", Math.Abs(export - ToMarket(power)));
        broken.AddExcess(t, "it sheds more than its load, or less than none", Math.Max(unserved - demand, -unserved));
        broken.AddExcess(t, "it uses heat that it does not have", -heat - heatDemand);
        CheckConnection(t, export, held, broken);

        var connectionInUse = microgrid.ReserveLimitsImport ? Math.Abs(export) : export;
        var roomForReserve = Math.Max(0, microgrid.ConnectionLimit - connectionInUse ?? double.MaxValue);
        var reserve = Math.Min(ToMarket(power + held) - ToMarket(power), roomForReserve);
        return new PositionRecord
        {
            RealTime = new Award(export, reserve),
            Unserved = unserved,
            UnservedHeat = Math.Max(0, -heat),
            DumpedHeat = Math.Max(0, heat),
        };
    }

    /// <summary>Enters a period's trade with the grid, all of it as day-ahead revenue.</summary>
    public void EnterTrade(ref Account account, int t, Award position)
    {
        var hours = setup.Timeline.Hours;
        var reserveSold = Math.Clamp(offers[t].ExportLimit - position.Energy, 0, Math.Max(0, position.Reserve));
        account.DayAheadRevenue -= hours * offers[t].CostOf(-position.Energy);
        account.ReserveRevenue += hours * (offers[t].ReservePrice ?? 0) * reserveSold;
        account.Emission += hours * (setup.Grid?.Emission[t] ?? 0) * Math.Max(0, -position.Energy);
        if (microgrid.Markets == Participation.RealTime)
        {
            account.DeviationPenalty += hours * setup.Market.DeviationPenalty * Math.Abs(position.Energy);
        }
    }

    private double ToMarket(double onBus) => Transformer.ToMarket(onBus, Efficiency);

    private void CheckConnection(int t, double export, double held, BrokenLimits broken)
    {
        var limits = LimitsIn(t);
        var isIsland = setup.Grid is null;
        broken.AddExcess(
            t,
            isIsland ? "its supply falls short of its demand" : "its import exceeds connection_limit or import_limit",
            -export - limits.Import
        );
        broken.AddExcess(
            t,
            isIsland ? "its supply exceeds its demand" : "its export exceeds connection_limit or export_limit",
            export - limits.Export
        );
        if (microgrid.ConnectionLimit is not { } limit)
        {
            return;
        }

        if (held > 0)
        {
            broken.AddExcess(t, "its export and reserve exceed connection_limit", export + (Efficiency * held) - limit);
        }

        if (microgrid.ReserveLimitsImport)
        {
            broken.AddExcess(t, "its import and reserve exceed connection_limit", (Efficiency * held) - export - limit);
        }
    }
}
