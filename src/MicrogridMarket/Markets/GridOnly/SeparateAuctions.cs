namespace MicrogridMarket.Markets;

/// <summary>
/// Clears each microgrid's bid alone against its share of the grid's offer. The reference prices are means of the
/// microgrids' own.
/// </summary>
/// <param name="rules">The market's rules.</param>
/// <param name="shares">How many equal shares there are. With null, there is one for each participant.</param>
internal sealed class SeparateAuctions(MarketRules rules, int? shares) : MarketMechanism
{
    private readonly Auction auction = new(rules);

    public override Clearing Clear(AuctionRound round)
    {
        var count = shares ?? round.Participants;
        var grid = round.Grid.WithShare(1.0 / count);
        var requirement = 1.0 / count * round.ReserveRequirement;

        // Nobody holds the reserve of a share that has no microgrid.
        var shortfall = (count - round.Participants) * requirement;
        var imports = 0.0;
        var exports = 0.0;
        var gridReserve = 0.0;
        var isCongested = false;
        var energyPrice = default(WeightedMean);
        var reservePrice = default(WeightedMean);
        for (var i = 0; i < round.Participants; i++)
        {
            auction.Open();
            auction.Add(round.BidOf(i));
            var own = auction.Clear(grid, requirement);
            var blockAwards = round.BlockAwardsOf(i);
            auction.Collect(first: 0, blockAwards);
            round.Results[i] = new AuctionResult
            {
                Award = Award.SumOf(blockAwards),
                EnergyPrice = own.EnergyPrice,
                ReservePrice = own.ReservePrice,
            };

            imports += Math.Max(0, own.GridImport);
            exports += Math.Max(0, -own.GridImport);
            gridReserve += own.GridReserve;
            shortfall += own.ReserveShortfall;
            isCongested |= grid.IsCongestedIn(own);
            energyPrice.Add(own.EnergyPrice, weight: Math.Abs(own.GridImport));
            reservePrice.Add(own.ReservePrice, weight: requirement - own.ReserveShortfall);
        }

        return new Clearing(energyPrice.Value, reservePrice.Value ?? 0, imports - exports, gridReserve, shortfall)
        {
            Counterflow = Math.Min(imports, exports),
            HasCongestedShare = isCongested,
        };
    }

    /// <summary>A mean of prices by the MW that settle at them. With no MW at all, they count alike.</summary>
    private struct WeightedMean
    {
        private double weightedSum;
        private double totalWeight;
        private double sum;
        private int count;

        public readonly double? Value =>
            totalWeight > Block.Tolerance ? weightedSum / totalWeight
            : count > 0 ? sum / count
            : null;

        public void Add(double? price, double weight)
        {
            if (price is { } known)
            {
                weightedSum += weight * known;
                totalWeight += weight;
                sum += known;
                count++;
            }
        }
    }
}
