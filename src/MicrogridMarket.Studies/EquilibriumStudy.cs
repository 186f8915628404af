using MicrogridMarket.Bidding;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Games;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Simulation;
using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies;

/// <summary>
/// Searches for an equilibrium on the scenario's runs, and judges it on as many fresh ones. The runs that chose it
/// would understate its regret.
/// </summary>
internal sealed class EquilibriumStudy
{
    private const int MaxWarnings = 10;
    private const string FreshStage = "Regrets on fresh runs";

    private readonly LoadedScenario loaded;
    private readonly Choice[] choices;
    private readonly List<string> warnings;
    private readonly RunRange searchRuns;
    private readonly RunRange freshRuns;

    // Players take their turns in order of name, so that their order in the file changes nothing.
    private readonly Scenario sorted;
    private readonly int[] players;

    /// <param name="loaded">The study.</param>
    /// <param name="chosen">The places of the microgrids that choose.</param>
    /// <param name="choices">What each of them may choose. The search starts from the first.</param>
    public EquilibriumStudy(LoadedScenario loaded, int[] chosen, Choice[] choices)
    {
        this.loaded = loaded;
        this.choices = choices;
        var scenario = loaded.Scenario;
        var runs = scenario.MonteCarlo.Runs;
        if (runs > MonteCarloSettings.MaxRuns / 2)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"equilibrium takes at most {MonteCarloSettings.MaxRuns / 2} runs, since it needs as many again"
                )
            );
        }

        searchRuns = new RunRange(scenario.FirstCountedRun, runs);
        freshRuns = new RunRange(runs, 2 * runs);
        sorted = new NameOrder(scenario).Sorted with
        {
            MonteCarlo = scenario.MonteCarlo with { Runs = 2 * runs, Precision = null },
        };
        var names = chosen.Select(i => scenario.Microgrids[i].Name).ToHashSet();
        players =
        [
            .. sorted.Microgrids.Index().Where(each => names.Contains(each.Item.Name)).Select(each => each.Index),
        ];
        warnings = [.. loaded.Warnings];
        if (scenario.MonteCarlo.Precision is not null)
        {
            warnings.Add("equilibrium does not use monte_carlo.precision, and takes all the runs.");
        }
    }

    public Task<Equilibrium> Run(
        IStudyExecutor executor,
        ResultsFolder folder,
        IStudyObserver? observer,
        CancellationToken cancellation
    )
    {
        var alike = Array.ConvertAll(choices, choice => MarketGame.With(sorted, players, players.Select(_ => choice)));
        var fingerprint = Fingerprint.Of([
            Fingerprint.Line(sorted, executor.Catalog),
            string.Join(' ', players),
            .. choices.Zip(alike, (choice, scenario) =>
                $"{choice.Label} {Fingerprint.Line(scenario, executor.Catalog)}"
            ),
        ]);
        var ledger = new CaseLedger<Play>(folder, ResultKind.Equilibrium, fingerprint);
        var game = new MarketGame(executor, sorted, players);
        var meter = new ProgressMeter(StudyRun.LabelOf(sorted), sorted, executor.Publish);
        void Advance(string stage, int done, int total)
        {
            meter.Advance(stage, done, total);
            observer?.Advance(stage, done, total);
        }

        // The plays come in the same order each time, so a resumed search takes the stored ones in turn.
        var earlier = new Queue<Play>(ledger.Earlier);
        var count = 0;
        async Task<List<Play>> PlayAll(List<Choice[]> all, RunRange runs, Action<int>? onPlay = null)
        {
            var plays = new List<Play>();
            void Enter(Play play)
            {
                plays.Add(play);
                count++;
                WarnOfNew(play.Warnings, observer);
                onPlay?.Invoke(plays.Count);
            }

            while (plays.Count < all.Count && earlier.TryDequeue(out var stored))
            {
                Enter(stored);
            }

            await foreach (
                var play in InOrder.Run(all[plays.Count..], (each, stop) => game.Play(each, runs, stop), cancellation)
            )
            {
                ledger.Append(play);
                Enter(play);
            }

            return plays;
        }

        async Task<double[][]> MeanProfits(List<Profile> profiles)
        {
            var plays = await PlayAll(profiles.ConvertAll(ChoicesIn), searchRuns);
            return [.. plays.Select(play => Array.ConvertAll(play.Profits, own => own.Average()))];
        }

        return ledger.Guard(async () =>
        {
            warnings.ForEach(warning => observer?.Warn(warning));
            var found = await new BestResponseSearch(players.Length, choices.Length, MeanProfits)
            {
                OnProgress = Advance,
            }.Run();

            var near = Enumerable
                .Range(0, players.Length)
                .SelectMany(player => found.Profile.AllChoicesOf(player, choices.Length))
                .Distinct()
                .ToList();
            Choice[] truthful = [.. players.Select(_ => new Choice("truthful", Strategy: null, new TruthfulBidding()))];
            Advance(FreshStage, 0, near.Count + 1);
            var fresh = await PlayAll([.. near.Select(ChoicesIn), truthful], freshRuns, done =>
                Advance(FreshStage, done, near.Count + 1)
            );
            return new Equilibrium(
                loaded.Scenario,
                [.. players.Select(player => sorted.Microgrids[player].Name)],
                Array.ConvertAll(choices, choice => choice.Label),
                found,
                near.Zip(fresh).ToDictionary(),
                Truthful: fresh[^1]
            )
            {
                Design = alike.Aggregate(sorted.Design, (design, scenario) => design.With(scenario.Design)),
                Studies = count,
                Warnings = warnings,
                Fingerprint = fingerprint,
            };
        });
    }

    private Choice[] ChoicesIn(Profile profile) => [.. profile.Choices.Select(choice => choices[choice])];

    private void WarnOfNew(string[] all, IStudyObserver? observer)
    {
        foreach (
            var warning in all.Except(warnings).Take(loaded.Warnings.Count + MaxWarnings - warnings.Count).ToList()
        )
        {
            warnings.Add(warning);
            observer?.Warn(warning);
        }
    }
}
