using MicrogridMarket.Bidding;
using MicrogridMarket.Markets;
using MicrogridMarket.Vectors;

namespace MicrogridMarket.Microgrids;

/// <summary>
/// Behind a transformer, reserve counts by what it would do to the position in the market, which depends on the side of
/// 0 that it lies on. Plans take it to lie just above their energy, eq. (P4), so the segments are put in that order.
/// </summary>
/// <param name="efficiency">The transformer's.</param>
internal sealed class ReserveOrderStep(double efficiency) : RunStep
{
    protected override Mask RunsToChange(BidDraft draft)
    {
        var holdsReserve = default(Mask);
        foreach (ref var segment in draft.Segments)
        {
            holdsReserve |= segment.Tags.IsPlannedReserve;
        }

        return holdsReserve;
    }

    protected override void Apply(BidDraft draft, RunSegments run)
    {
        var segments = run.All;
        for (var k = 1; k < segments.Length; k++)
        {
            for (var j = k; j > 0 && Rank(segments[j - 1]) > Rank(segments[j]); j--)
            {
                (segments[j - 1], segments[j]) = (segments[j], segments[j - 1]);
            }
        }

        SetReserveFactors(segments, draft.LowestPosition[run.Lane]);
    }

    /// <summary>
    /// Planned energy comes first, then planned reserve, then idle capacity, and last what is reserve only.
    /// </summary>
    private static int Rank(in Segment segment) =>
        segment.Price == Block.None
            ? 3
            : segment.Use switch
            {
                PlannedUse.Energy => 0,
                PlannedUse.Reserve => 1,
                _ => 2,
            };

    private void SetReserveFactors(Span<Segment> segments, double position)
    {
        foreach (ref var segment in segments)
        {
            if (segment.Use != PlannedUse.Idle)
            {
                var inMarket =
                    Transformer.ToMarket(position + segment.Size, efficiency)
                    - Transformer.ToMarket(position, efficiency);
                segment.Source = segment.Source with { ReserveFactor = segment.Size / inMarket };
                position += segment.Size;
            }
        }
    }
}
