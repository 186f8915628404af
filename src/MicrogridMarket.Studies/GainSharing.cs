using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Games;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies;

/// <summary>Values coalitions of microgrids, each in a study of its own on the same draws: eq. (X9).</summary>
internal sealed class GainSharing
{
    public const int DefaultOrders = 32;

    // Each sampled order takes two studies for each microgrid.
    private const int MaxMicrogrids = 1000;
    private const int MaxWarnings = 10;
    private const string Stage = "Coalitions";

    private readonly LoadedScenario loaded;

    // Players are numbered in order of name, so that their order in the file changes nothing.
    private readonly Scenario sorted;
    private readonly int[][]? orders;

    /// <param name="loaded">The whole study.</param>
    /// <param name="orderCount">How many orders to sample. With null, only a large study is sampled.</param>
    public GainSharing(LoadedScenario loaded, int? orderCount)
    {
        this.loaded = loaded;
        sorted = new NameOrder(loaded.Scenario).Sorted;
        if (sorted.Network is not null)
        {
            throw new InputException(
                "share does not work on a network, whose lines and loads cannot be divided by head; "
                    + "add --set network=null to leave it out"
            );
        }

        if (Players is < 2 or > MaxMicrogrids)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"share needs from 2 to {MaxMicrogrids} microgrids, and the scenario has {Players}"
                )
            );
        }

        orders =
            orderCount is null && Players <= GainSplit.MaxExactPlayers
                ? null
                : Shapley.SampleOrders(Players, orderCount ?? DefaultOrders, sorted.MonteCarlo.Seed);
    }

    private int Players => sorted.Microgrids.Count;

    public Task<SharedGain> Run(
        IStudyExecutor executor,
        ResultsFolder folder,
        IStudyObserver? observer,
        CancellationToken cancellation
    )
    {
        var fingerprint = Fingerprint.Of(
            Fingerprint.Line(sorted, executor.Catalog),
            FormattableString.Invariant($"{orders?.Length}")
        );
        var ledger = new CaseLedger<ValuedCoalition>(folder, ResultKind.Share, fingerprint);
        return ledger.Guard(async () =>
        {
            var coalitions = GainSplit.Needed(Players, orders);
            var (valued, warnings) = await ValueAll(executor, coalitions, ledger, observer, cancellation);
            var values = coalitions.Zip(valued, (coalition, own) => (coalition, own.Values)).ToDictionary();
            var split = new GainSplit(valued[0].Profits, values, orders, sorted.Design);
            return new SharedGain(loaded.Scenario, [.. sorted.Microgrids.Select(each => each.Name)], split)
            {
                Runs = valued[0].Values.Length,
                Orders = orders?.Length,
                Warnings = warnings,
                Fingerprint = fingerprint,
            };
        });
    }

    private async Task<(List<ValuedCoalition> Valued, List<string> Warnings)> ValueAll(
        IStudyExecutor executor,
        List<Coalition> coalitions,
        CaseLedger<ValuedCoalition> ledger,
        IStudyObserver? observer,
        CancellationToken cancellation
    )
    {
        var meter = new ProgressMeter(StudyRun.LabelOf(sorted), sorted, executor.Publish);
        var valued = new List<ValuedCoalition>();
        List<string> warnings = [.. loaded.Warnings];
        warnings.ForEach(warning => observer?.Warn(warning));
        void Enter(ValuedCoalition next)
        {
            var where = valued.Count == 0 ? "" : $"In the coalition of {NamesOf(coalitions[valued.Count])}: ";
            foreach (
                var warning in next.Warnings.Except(loaded.Warnings).Except(valued.FirstOrDefault()?.Warnings ?? [])
            )
            {
                if (warnings.Count < loaded.Warnings.Count + MaxWarnings)
                {
                    warnings.Add(where + warning);
                    observer?.Warn(warnings[^1]);
                }
            }

            valued.Add(next);
            meter.Advance(Stage, valued.Count, coalitions.Count);
            observer?.Advance(Stage, valued.Count, coalitions.Count);
        }

        async Task ValueUpTo(int end, MonteCarloSettings monteCarlo)
        {
            var studies = InOrder.Run(
                coalitions[Math.Min(valued.Count, end)..end],
                (coalition, stop) => Value(executor, coalition, monteCarlo, stop),
                cancellation
            );
            await foreach (var next in studies)
            {
                ledger.Append(next);
                Enter(next);
            }
        }

        observer?.Advance(Stage, 0, coalitions.Count);
        ledger.Earlier.ForEach(Enter);

        // Runs are compared in pairs, so a precision settles their number once, in the grand coalition.
        await ValueUpTo(1, sorted.MonteCarlo);
        var runs = sorted.FirstCountedRun + valued[0].Values.Length;
        await ValueUpTo(coalitions.Count, sorted.MonteCarlo with { Runs = runs, Precision = null });
        return (valued, warnings);
    }

    private async Task<ValuedCoalition> Value(
        IStudyExecutor executor,
        Coalition coalition,
        MonteCarloSettings monteCarlo,
        CancellationToken cancellation
    )
    {
        var scenario = ScenarioOf(coalition) with { MonteCarlo = monteCarlo };
        var members = Enumerable.Range(0, scenario.Microgrids.Count).ToList();
        Summary summary;
        try
        {
            summary = await StudyRun.Quiet(executor, scenario).InMemory(cancellation);
        }
        catch (InputException error) when (members.Count < Players)
        {
            throw new InputException($"In the coalition of {NamesOf(coalition)}: {error.Message}");
        }

        var sample = summary.Sample;
        var shortagePrice = scenario.Market.ReserveShortagePrice;
        var rest = sample.ByRun(run => run.OperatorSurplus - (shortagePrice * run.ReserveShortfall));
        var counted = sorted.FirstCountedRun..;
        return new ValuedCoalition(
            [.. sample.ProfitsByRun(members).Zip(rest, (profit, other) => profit + other).Take(counted)],
            members.Count < Players ? [] : [.. members.Select(i => sample.ProfitsByRun(i)[counted])],
            [.. summary.Warnings]
        );
    }

    /// <summary>Its members alone, with their share by head of the feeder and of the reserve requirement.</summary>
    private Scenario ScenarioOf(Coalition coalition)
    {
        var members = coalition.Members.Select(i => sorted.Microgrids[i]).ToList();
        var alone = sorted with { Market = loaded.WrittenMarket ?? sorted.Market, Microgrids = members };
        var share = (double)members.Count / Players;
        if (!sorted.Market.HasLocalTrade)
        {
            // Each member has its share already, in a market that it has to itself.
            alone = alone with { Market = sorted.Market with { Design = new GridOnlyDesign() } };
            share = (double)members.Count / sorted.Market.Design!.SeparateShares!.Value;
        }

        return ((Scenario)alone.WithShare(share)).Expanded();
    }

    private string NamesOf(Coalition coalition) =>
        string.Join(", ", coalition.Members.Select(i => sorted.Microgrids[i].Name));

    /// <param name="Values">In each run that counts in the statistics.</param>
    /// <param name="Profits">For the grand coalition, by player and then by such a run.</param>
    /// <param name="Warnings">Those of its study.</param>
    internal sealed record ValuedCoalition(double[] Values, double[][] Profits, string[] Warnings);
}
