using MicrogridMarket.Assets;
using MicrogridMarket.Bidding;
using MicrogridMarket.Evaluation;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Pareto;

/// <summary>
/// Turns genes from 0 to 1 into a schedule, period by period. A gene places an asset within the range that it has from
/// its true state. A repair step then shares out whatever the grid and the heat balance cannot take. It knows no price.
/// </summary>
internal sealed class Decoder
{
    // Optima often lie on a limit, so a gene is stretched by this factor and loses this much, and is then clipped.
    private const double GeneStretch = 1.2;
    private const double GeneMargin = 0.1;

    // A store stands idle while its stretched gene lies between these two.
    private const double IdleFrom = 0.45;
    private const double IdleTo = 0.55;

    // This stands for an asset that has no row of genes.
    private const int NoGenes = -1;

    private readonly ScheduleEvaluator evaluator;
    private readonly StackPack stack;
    private readonly ConversionFactors[] conversions;
    private readonly OutputRange[] ranges;

    // Where each asset's row of genes starts, for its output and for its commitment. One more row is for reserve.
    private readonly int[] outputGenes;
    private readonly int[] commitmentGenes;
    private readonly int reserveGenes;

    public Decoder(ScheduleEvaluator evaluator)
    {
        var assets = evaluator.Microgrid.Assets;
        this.evaluator = evaluator;
        stack = new StackPack(evaluator.Setup.Market);
        conversions = [.. assets.Select(asset => asset.Conversion)];
        ranges = new OutputRange[assets.Count];

        int RowIf(bool isNeeded) => isNeeded ? Rows++ * Periods : NoGenes;
        outputGenes = [.. assets.Select(asset => RowIf(asset is not Load))];
        commitmentGenes = [.. assets.Select(asset => RowIf(asset is ICommittable { HasChoice: true }))];
        reserveGenes = RowIf(evaluator.Setup.Grid?.ReservePrice is not null);
    }

    /// <summary>The genes come in this many rows, with one gene for each period.</summary>
    public int Rows { get; private set; }

    public int Periods => evaluator.Day.Count;

    public DaySchedule Decode(double[] genes)
    {
        double[][] Table() => Array.ConvertAll(conversions, _ => new double[Periods]);
        int[][] commitment =
        [
            .. evaluator.Microgrid.Assets.Select((asset, a) => CommitmentOf(asset, commitmentGenes[a], genes)),
        ];
        var schedule = new DaySchedule(Table(), Table(), commitment, new double[Periods]);
        var state = evaluator.Start(commitment);
        for (var t = 0; t < Periods; t++)
        {
            evaluator.Reveal(t, state);
            DecodePeriod(genes, t, state, schedule);
        }

        return schedule;
    }

    private static double Stretch(double gene) => Math.Clamp((GeneStretch * gene) - GeneMargin, 0, 1);

    private int[] CommitmentOf(Asset asset, int firstGene, double[] genes) =>
        asset is ICommittable unit
            ? unit.Commit(evaluator.Day, firstGene == NoGenes ? [] : genes.AsSpan(firstGene, Periods))
            : [];

    private void DecodePeriod(double[] genes, int t, PortfolioState state, DaySchedule schedule)
    {
        var firmLoad = 0.0;
        for (var a = 0; a < ranges.Length; a++)
        {
            ranges[a] = RangeOf(state, a, place: outputGenes[a] == NoGenes ? 0 : Stretch(genes[outputGenes[a] + t]));
            firmLoad += conversions[a].Power * stack.FirmLoad.First;
        }

        // Heat is balanced without the CHP units, then electricity, and then heat again without changing the
        // electricity.
        var efficiency = evaluator.Efficiency;
        var (maxImport, maxExport) = evaluator.LimitsIn(t);
        Repair(isHeat: true, 0, 0, conversion => conversion.Power <= 0);
        var power = Repair(isHeat: false, -maxImport * efficiency, maxExport / efficiency, _ => true);
        Repair(isHeat: true, 0, 0, conversion => conversion.Power == 0);
        var shortage = (-maxImport * efficiency) - power;
        schedule.Unserved[t] = shortage > Block.Tolerance ? Math.Min(shortage, firmLoad) : 0;

        var exported = (power + schedule.Unserved[t]) / (power > 0 ? efficiency : 1);
        var roomForReserve = reserveGenes == NoGenes ? 0 : Math.Max(0, (maxExport * efficiency) - exported);
        for (var a = 0; a < ranges.Length; a++)
        {
            var held =
                roomForReserve <= 0
                    ? 0
                    : Math.Min(roomForReserve, Stretch(genes[reserveGenes + t]) * ranges[a].AvailableReserve);
            var output = new AssetOutput { Power = ranges[a].Output };
            state.Deliver(a, ref output);
            schedule.Output[a][t] = ranges[a].Output;
            schedule.Reserve[a][t] = Math.Max(0, held);
            roomForReserve -= held;
        }
    }

    /// <summary>
    /// Reads an asset's range from its offer, and places its output in it, from 0 at the bottom to 1 at the top.
    /// </summary>
    private OutputRange RangeOf(PortfolioState state, int asset, double place)
    {
        stack.Begin(Mask.Only(0), isRealTime: false, energyValue: 0, reserveValue: 0);
        var range = default(OutputRange);
        range.Low = range.MaxOutput = state.Offer(state.PackAt(0), asset, stack).First;
        foreach (ref var pack in stack.Segments.Sorted)
        {
            var segment = pack.Get(lane: 0);
            var givesEnergy = segment.Price < Block.None;
            range.MaxOutput += givesEnergy ? segment.Size : 0;
            range.EnergyOrReserve += givesEnergy && segment.ReservePrice < Block.None ? segment.Size : 0;
            range.ReserveOnly += givesEnergy ? 0 : segment.Size;
        }

        range.High = range.MaxOutput;
        if (state.RangeToRestoreInitialState(run: 0, asset) is var (low, high))
        {
            range.IsStore = true;
            range.Low = Math.Clamp(low, range.Low, range.MaxOutput);
            range.High = Math.Clamp(high, range.Low, range.MaxOutput);
        }

        var goesBothWays = range.Low < 0 && range.High > 0;
        range.Output =
            !goesBothWays ? range.Low + (place * (range.High - range.Low))
            : place < IdleFrom ? range.Low * (1 - (place / IdleFrom))
            : range.High * Math.Max(0, (place - IdleTo) / IdleFrom);
        return range;
    }

    /// <summary>
    /// Moves some assets, each by the same share of its room, until a balance lies in a range. Stores move last.
    /// </summary>
    /// <returns>The MW of that balance.</returns>
    private double Repair(bool isHeat, double min, double max, Func<ConversionFactors, bool> mayMove)
    {
        double Factor(int a) => isHeat ? conversions[a].Heat : conversions[a].Power;
        var total = 0.0;
        for (var a = 0; a < ranges.Length; a++)
        {
            total += Factor(a) * ranges[a].Output;
        }

        foreach (var movesStores in (ReadOnlySpan<bool>)[false, true])
        {
            var needed = Math.Clamp(total, min, max) - total;
            if (needed == 0)
            {
                break;
            }

            double RoomOf(int a)
            {
                var moves = Factor(a) != 0 && ranges[a].IsStore == movesStores && mayMove(conversions[a]);
                return moves ? (needed * Factor(a) > 0 ? ranges[a].High : ranges[a].Low) - ranges[a].Output : 0;
            }

            var room = 0.0;
            for (var a = 0; a < ranges.Length; a++)
            {
                room += Factor(a) * RoomOf(a);
            }

            var share = room == 0 ? 0 : Math.Clamp(needed / room, 0, 1);
            for (var a = 0; a < ranges.Length; a++)
            {
                ranges[a].Output += share * RoomOf(a);
            }

            total += share * room;
        }

        return total;
    }

    /// <summary>One asset's range in a period, and its place in it, in MW of its own output.</summary>
    private struct OutputRange
    {
        public double Low;
        public double High;
        public double Output;
        public bool IsStore;

        /// <summary>
        /// The most that it could give, if it did not have to end the day at its initial state of charge.
        /// </summary>
        public double MaxOutput;

        /// <summary>How much of the range below that can be held as reserve instead.</summary>
        public double EnergyOrReserve;

        /// <summary>Capacity beyond its ramp.</summary>
        public double ReserveOnly;

        public readonly double AvailableReserve => ReserveOnly + Math.Min(EnergyOrReserve, MaxOutput - Output);
    }
}
