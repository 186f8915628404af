using System.Runtime.CompilerServices;
using MicrogridMarket.Vectors;
using static MicrogridMarket.Vectors.Pack;

namespace MicrogridMarket.Markets;

/// <summary>
/// Awards the blocks that lie far from the margin, for a pack of runs at once: eq. (A7).
/// <para>
/// At an auction's prices each block takes the use that earns it most. Given a range in which those prices are
/// expected, a block is <em>decided</em> if one use is strictly its best in all of that range. The auction then needs
/// only the other, <em>marginal</em> blocks, and the sum of the decided awards. If the prices that support its awards
/// lie in the range, they support the decided awards too. Awards and prices are then those of the whole auction.
/// </para>
/// </summary>
/// <param name="participants">How many bid.</param>
internal sealed class BlockScreen(int participants)
{
    // By participant.
    private readonly DecidedPack[] shares = new DecidedPack[participants];
    private DecidedPack total;

    // For one participant, each block that is marginal in some runs, with a bit for each of them.
    private (int Place, uint Lanes)[] marginalBlocks = [];

    // Each run's range.
    private (Pack LowEnergy, Pack HighEnergy, Pack LowReserve, Pack HighReserve) ranges;

    /// <summary>Whether it also finds each <see cref="DecidedPack.Cost"/>, which only switches need.</summary>
    public bool NeedsCosts { get; set; }

    /// <summary>By lane, the marginal blocks.</summary>
    public BidList[] Marginal { get; } = [.. Enumerable.Range(0, Width).Select(_ => new BidList(participants))];

    /// <summary>By participant, the sums of its decided blocks.</summary>
    public ReadOnlySpan<DecidedPack> Shares => shares;

    public ref readonly DecidedPack Total => ref total;

    /// <summary>Sets the prices at which a run's decided blocks must keep their use.</summary>
    public void SetRange(int lane, in PriceRange range)
    {
        Lane(ref ranges.LowEnergy, lane) = range.LowEnergy;
        Lane(ref ranges.HighEnergy, lane) = range.HighEnergy;
        Lane(ref ranges.LowReserve, lane) = range.LowReserve;
        Lane(ref ranges.HighReserve, lane) = range.HighReserve;
    }

    /// <summary>Screens some runs' blocks afresh, and leaves the other runs of the pack as they are.</summary>
    /// <param name="pack">Its place in the batch.</param>
    /// <param name="runs">Those runs.</param>
    /// <param name="bids">By participant.</param>
    /// <param name="awards">Likewise. It takes the awards of the decided blocks, and 0 for the others.</param>
    public void Run(int pack, Mask runs, RealTimeBids[] bids, AwardPack[][] awards)
    {
        var marginal = Marginal;
        foreach (var lane in runs)
        {
            marginal[lane].Clear();
        }

        var sum = default(DecidedPack);
        for (var i = 0; i < shares.Length; i++)
        {
            var first = bids[i].Starts[pack];
            var blocks = bids[i].OfPack(pack);
            var blockAwards = awards[i].AsSpan(first, blocks.Length);
            ProcessorCache.FetchNext(blocks);
            ProcessorCache.FetchNext<AwardPack>(blockAwards);
            if (marginalBlocks.Length < blocks.Length)
            {
                marginalBlocks = new (int, uint)[2 * blocks.Length];
            }

            var found = Screen(ref shares[i], runs, blocks, blockAwards);
            if (NeedsCosts)
            {
                shares[i].Cost = Where(runs, BidValue.Cost(blocks, blockAwards), shares[i].Cost);
            }

            sum.Add(shares[i]);
            foreach (var (k, lanes) in found)
            {
                foreach (var lane in new Mask.TrueLanes(lanes))
                {
                    marginal[lane].AddBlock(i, first + k, blocks[k], lane);
                }
            }

            foreach (var lane in runs)
            {
                marginal[lane].EndBid(i);
            }
        }

        // The other runs' shares have not changed, so their sums come out as before.
        total = sum;
    }

    /// <summary>Awards one participant's decided blocks, and returns the marginal ones.</summary>
    private Span<(int Place, uint Lanes)> Screen(
        ref DecidedPack share,
        in Mask runs,
        ReadOnlySpan<BlockPack> blocks,
        Span<AwardPack> awards
    )
    {
        var found = marginalBlocks.AsSpan(0, blocks.Length);
        var count = 0;
        var isWholePack = runs.All;
        var runBits = runs.Bits;
        var lowEnergy = ranges.LowEnergy;
        var highEnergy = ranges.HighEnergy;
        var lowReserve = ranges.LowReserve;
        var highReserve = ranges.HighReserve;
        Pack netEnergy = 0;
        Pack netReserve = 0;
        Pack volume = 0;
        awards = awards[..blocks.Length];
        for (var k = 0; k < blocks.Length; k++)
        {
            ref readonly var block = ref blocks[k];

            // A use is decided if its least profit in the range beats the most that another can bring.
            var mostForEnergy = highEnergy - block.Price;
            var mostForReserve = highReserve - block.ReservePrice;
            var givesEnergy = lowEnergy - block.Price > Max(mostForReserve, 0);
            var isReserve = lowReserve - block.ReservePrice > Max(mostForEnergy, 0);
            var isDecided = givesEnergy | isReserve | (Max(mostForEnergy, mostForReserve) < 0);

            // A buy block is a fixed demand, plus capacity that can sell it back.
            var decided = OnlyWhere(isDecided, block.Quantity);
            var energy = OnlyWhere(givesEnergy, decided) - OnlyWhere(block.IsBuy, decided);
            var reserve = OnlyWhere(isReserve, decided);
            netEnergy += energy;
            netReserve += reserve;
            volume += decided;
            ref var award = ref awards[k];
            if (!isWholePack)
            {
                energy = Where(runs, energy, award.Energy);
                reserve = Where(runs, reserve, award.Reserve);
            }

            award.Energy = energy;
            award.Reserve = reserve;

            // Every block is written down, and only a marginal one is kept. A test would often be mispredicted.
            var lanes = runBits & (block.Quantity > decided).Bits;
            found[count] = (k, lanes);
            count += lanes != 0 ? 1 : 0;
        }

        share.Energy = Where(runs, netEnergy, share.Energy);
        share.Reserve = Where(runs, netReserve, share.Reserve);
        share.Volume = Where(runs, volume, share.Volume);
        return found[..count];
    }
}

/// <summary>Sums over some decided blocks, for each run of a pack.</summary>
internal struct DecidedPack
{
    /// <summary>Their net award, in MW.</summary>
    public Pack Energy;
    public Pack Reserve;

    /// <summary>What that costs per hour, at their own prices.</summary>
    public Pack Cost;

    /// <summary>Their MW, whether awarded or not.</summary>
    public Pack Volume;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in DecidedPack other)
    {
        Energy += other.Energy;
        Reserve += other.Reserve;
        Cost += other.Cost;
        Volume += other.Volume;
    }
}

/// <summary>
/// Two blocks that stand for all the decided ones in an auction. They are priced just outside the range, so they are
/// awarded in full within it, and the auction still clears if its prices lie beyond.
/// </summary>
/// <param name="Energy">Their net energy.</param>
/// <param name="Reserve">Their reserve.</param>
/// <param name="Volume">The MW of the blocks that they stand for.</param>
internal readonly record struct DecidedBlocks(Block Energy, Block Reserve, double Volume)
{
    /// <param name="net">The decided blocks' net award.</param>
    /// <param name="volume">Their MW.</param>
    /// <param name="range">Where they keep their use.</param>
    public static DecidedBlocks For(in Award net, double volume, in PriceRange range)
    {
        var isBuy = net.Energy < 0;
        return new DecidedBlocks(
            new Block(isBuy, Math.Abs(net.Energy), isBuy ? range.HighEnergy : range.LowEnergy, Block.None),
            new Block(IsBuy: false, net.Reserve, Block.None, range.LowReserve),
            volume
        );
    }
}
