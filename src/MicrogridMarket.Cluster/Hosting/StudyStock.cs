using MicrogridMarket.Cluster.Messages;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Planning;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Cluster.Hosting;

/// <summary>A silo's one copy of a study's scenario and plans. All of the study's lanes there share it.</summary>
internal sealed class StudyStock(MarketSetup setup, DigestLayout layout, SolverThreads threads)
{
    private readonly List<Lazy<Task<Prepared>>> microgrids = [];

    public MarketSetup Setup => setup;

    public DigestLayout Layout => layout;

    /// <summary>How many microgrids have arrived.</summary>
    public int Count => microgrids.Count;

    public bool IsWhole => Count == layout.Places.Length;

    /// <summary>It ignores a piece that is not the next one.</summary>
    public void Add(StockPiece piece, Catalog catalog)
    {
        if (piece.First == Count)
        {
            microgrids.AddRange(
                piece.Microgrids.Zip(piece.Plans, (own, plan) =>
                    new Lazy<Task<Prepared>>(() =>
                        threads.Run(() => Prepare((Scenario)own.Open<Scenario>(catalog).SeenByMicrogrid(), plan))
                    )
                )
            );
        }
    }

    /// <summary>This takes long in a long study, so it is kept off the threads that answer messages.</summary>
    public async Task<MicrogridTrader> NewTrader(int microgrid)
    {
        var (own, plan, portfolio) = await microgrids[microgrid].Value;
        return await threads.Run(() => new MicrogridTrader(own, own.Microgrids[0], plan, portfolio));
    }

    private static Prepared Prepare(Scenario own, Plan plan) =>
        new(own, plan, new AssetPortfolio(own, own.Microgrids[0], plan));

    private sealed record Prepared(Scenario Own, Plan Plan, AssetPortfolio Portfolio);
}
