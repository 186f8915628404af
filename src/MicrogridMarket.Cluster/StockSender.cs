using System.Collections.Concurrent;
using System.Diagnostics;
using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Cluster.Hosting;
using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;

namespace MicrogridMarket.Cluster;

/// <summary>Sends a study's scenario and plans to each silo that needs them, once and in pieces.</summary>
internal sealed class StockSender : IDisposable
{
    // A piece holds about this many assets × periods, which is a few megabytes.
    private const double SizeOfAPiece = 50_000;

    private readonly SiloPool silos;
    private readonly string study;
    private readonly StockPiece[] pieces;
    private readonly ConcurrentDictionary<string, Recipient> recipients = [];

    public StockSender(SiloPool silos, StudyMessages messages, Scenario scenario, Plan[] plans, DigestLayout layout)
    {
        this.silos = silos;
        study = messages.Id;
        var inAPiece = (int)Math.Clamp(SizeOfAPiece * plans.Length / scenario.Size, 1, plans.Length);
        pieces =
        [
            .. messages
                .ForMicrogrids.Chunk(inAPiece)
                .Zip(plans.Chunk(inAPiece))
                .Select((each, k) => new StockPiece(k * inAPiece, each.First, each.Second)),
        ];
        pieces[0] = pieces[0] with { Setup = messages.ForOperator, Layout = layout };
    }

    /// <summary>
    /// Sends whatever the silo lacks. Its lanes take turns here, so only the first of them sends anything.
    /// </summary>
    public async Task Supply(SiloInfo silo, CancellationToken cancellation)
    {
        // A study's trace would gain nothing from these calls.
        Activity.Current = null;
        var turn = recipients.GetOrAdd(silo.Address, _ => new Recipient(silo, new SemaphoreSlim(1))).Turn;
        await turn.WaitAsync(cancellation);
        try
        {
            silos.Keep(study, [.. recipients.Values.Select(each => each.Silo)]);
            var stocked = await silos.Call([silo], () => CountOn(silo), cancellation);
            foreach (var piece in pieces.Where(piece => piece.First >= stocked))
            {
                await silos.Call([silo], () => Send(piece, silo), cancellation);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => silos.Release(study, [.. recipients.Values.Select(each => each.Silo)]);

    private Task<int> CountOn(SiloInfo silo) => Lane.On(silo.Address, () => silos.LeaseOf(silo).CountStock(study));

    /// <summary>A call that is merely slow is made again too, so it first asks whether the piece has arrived.</summary>
    private async Task<int> Send(StockPiece piece, SiloInfo silo)
    {
        var stocked = await CountOn(silo);
        return stocked > piece.First
            ? stocked
            : await Lane.On(silo.Address, () => silos.LeaseOf(silo).AddStock(study, piece));
    }

    private sealed record Recipient(SiloInfo Silo, SemaphoreSlim Turn);
}
