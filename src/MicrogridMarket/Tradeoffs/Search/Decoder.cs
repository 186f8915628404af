using MicrogridMarket.Assets;
using MicrogridMarket.Assets.Loads;
using MicrogridMarket.Bidding;
using MicrogridMarket.Evaluation;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Tradeoffs.Search;

/// <summary>
/// Turns genes from 0 to 1 into a schedule, period by period. A gene places an asset within the range that it has
/// from its true state, and the assets then share whatever the grid and the heat balance cannot take. It knows no price.
/// </summary>
internal sealed class Decoder
{
    private readonly ScheduleEvaluator evaluator;
    private readonly OfferStack stack;
    private readonly ConversionFactors[] flows;
    private readonly Room[] rooms;

    // Where each asset's row of genes starts, for its output and for its states; -1 if it has none.
    private readonly int[] outputGenes;
    private readonly int[] stateGenes;
    private readonly int reserveGenes;

    public Decoder(ScheduleEvaluator evaluator)
    {
        var assets = evaluator.Microgrid.Assets;
        (this.evaluator, stack, flows, rooms) = (evaluator, new OfferStack(evaluator.Setup.Market), [.. assets.Select(asset => asset.Conversion)], new Room[assets.Count]);
        int Row(bool isNeeded) => isNeeded ? Rows++ * Periods : -1;
        outputGenes = [.. assets.Select(asset => Row(asset is not Load))];
        stateGenes = [.. assets.Select(asset => Row(asset is ICommittable { HasChoice: true }))];
        reserveGenes = Row(evaluator.Setup.Grid?.ReservePrice is not null);
    }

    /// <summary>The genes come in this many rows, with one gene for each period.</summary>
    public int Rows { get; private set; }

    public int Periods => evaluator.Day.Count;

    public DaySchedule Decode(double[] genes)
    {
        double[][] Table() => Array.ConvertAll(flows, _ => new double[Periods]);
        int[][] commitment = [.. evaluator.Microgrid.Assets.Select((asset, a) =>
            asset is ICommittable unit ? unit.Commit(evaluator.Day, stateGenes[a] < 0 ? [] : genes.AsSpan(stateGenes[a], Periods)) : [])];
        var (schedule, (assets, states)) = (new DaySchedule(Table(), Table(), commitment, new double[Periods]), evaluator.Start(commitment));
        for (var t = 0; t < Periods; t++)
        {
            evaluator.MarkOutages(t, states);
            var firm = 0.0;
            for (var a = 0; a < assets.Length; a++)
            {
                rooms[a] = RoomOf(assets[a], t, states[a], evaluator.Inputs[t][a], outputGenes[a] < 0 ? 0 : Stretch(genes[outputGenes[a] + t]));
                firm += flows[a].Power * stack.FirmLoad;
            }

            var (import, export) = evaluator.LimitsIn(t);
            Share(isHeat: true, 0, 0, flow => flow.Power <= 0);
            var power = Share(isHeat: false, -import * evaluator.Efficiency, export / evaluator.Efficiency, _ => true);
            Share(isHeat: true, 0, 0, flow => flow.Power == 0);
            schedule.Unserved[t] = (-import * evaluator.Efficiency) - power is > 1e-9 and var lack ? Math.Min(lack, firm) : 0;
            var spare = reserveGenes < 0 ? 0 : Math.Max(0, (export * evaluator.Efficiency) - ((power + schedule.Unserved[t]) / (power > 0 ? evaluator.Efficiency : 1)));
            for (var a = 0; a < assets.Length; a++)
            {
                var room = rooms[a];
                var held = spare <= 0 ? 0 : Math.Min(spare, Stretch(genes[reserveGenes + t]) * (room.ReserveOnly + Math.Min(room.Holdable, room.Top - room.Output)));
                var output = new AssetOutput { Power = room.Output };
                assets[a].Deliver(t, ref states[a], evaluator.Inputs[t][a], ref output);
                (schedule.Output[a][t], schedule.Reserve[a][t], spare) = (room.Output, Math.Max(0, held), spare - held);
            }
        }

        return schedule;
    }

    /// <summary>Optima often lie on a limit, so each limit gets a part of the gene's range.</summary>
    private static double Stretch(double gene) => Math.Clamp((1.2 * gene) - 0.1, 0, 1);

    private Room RoomOf(AssetOperator asset, int t, in AssetState state, double input, double place)
    {
        stack.Begin(isRealTime: false, 0, 0);
        var room = default(Room);
        room.Low = room.Top = state.IsOut ? 0 : asset.Offer(t, state, input, stack);
        foreach (ref var step in stack.Segments)
        {
            room.Top += step.Price < Block.None ? step.Size : 0;
            room.Holdable += step.Price < Block.None && step.ReservePrice < Block.None ? step.Size : 0;
            room.ReserveOnly += step.Price < Block.None ? 0 : step.Size;
        }

        room.High = room.Top;
        if (asset.RangeToRestoreInitialState(t, state, input) is var (low, high))
        {
            (room.Low, room.IsStore) = (Math.Clamp(low, room.Low, room.Top), true);
            room.High = Math.Clamp(high, room.Low, room.Top);
        }

        // A store that can go either way rests in the middle of its gene.
        room.Output = room.Low < 0 && room.High > 0
            ? (place < 0.45 ? room.Low * (1 - (place / 0.45)) : room.High * Math.Max(0, (place - 0.55) / 0.45))
            : room.Low + (place * (room.High - room.Low));
        return room;
    }

    /// <summary>Moves some assets, each by the same share of its room and stores last, until a balance lies in a range. Returns that balance.</summary>
    private double Share(bool isHeat, double least, double most, Func<ConversionFactors, bool> mayMove)
    {
        double Rate(int a) => isHeat ? flows[a].Heat : flows[a].Power;
        var total = 0.0;
        for (var a = 0; a < rooms.Length; a++)
        {
            total += Rate(a) * rooms[a].Output;
        }

        for (var pass = 0; pass < 2 && Math.Clamp(total, least, most) - total is not 0 and var wanted; pass++)
        {
            double Reach(int a) => Rate(a) == 0 || rooms[a].IsStore != (pass == 1) || !mayMove(flows[a]) ? 0 : (wanted * Rate(a) > 0 ? rooms[a].High : rooms[a].Low) - rooms[a].Output;
            var reach = 0.0;
            for (var a = 0; a < rooms.Length; a++)
            {
                reach += Rate(a) * Reach(a);
            }

            var share = reach == 0 ? 0 : Math.Clamp(wanted / reach, 0, 1);
            for (var a = 0; a < rooms.Length; a++)
            {
                rooms[a].Output += share * Reach(a);
            }

            total += share * reach;
        }

        return total;
    }

    /// <summary>One asset's range in a period, and its place in it, in MW of its own output.</summary>
    private struct Room
    {
        public double Low;
        public double High;
        public double Output;

        /// <summary>The most that it could give, if it did not have to end the day at its initial level.</summary>
        public double Top;

        /// <summary>How much of the range below the top can be reserve.</summary>
        public double Holdable;

        public double ReserveOnly;
        public bool IsStore;
    }
}
