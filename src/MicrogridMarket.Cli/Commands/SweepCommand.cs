using System.CommandLine;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;
using MicrogridMarket.Studies.Execution;
using static MicrogridMarket.Cli.Commands.ScenarioOptions;

namespace MicrogridMarket.Cli.Commands;

internal static class SweepCommand
{
    private const int MaxRows = 60;

    public static Command Create(Streams streams)
    {
        var vary = new Option<string[]>("--vary")
        {
            Description =
                "Gives a key each of some values: 1,2,5 or FROM:TO:STEP. "
                + "Keys joined by commas move together. It may be repeated.",
            HelpName = "KEY=VALUES",
        };
        var scale = new Option<string[]>("--scale")
        {
            Description = "The same, but multiplies a number or a series by each value.",
            HelpName = "KEY=FACTORS",
        };
        var of = new Option<string>("--of")
        {
            Description = "What is done in each case. The default is run.",
        }.AcceptOnlyFromAmong("run", "schedule");
        var name = MicrogridOption();
        var runs = StudyArguments.RunsOption();
        var seed = StudyArguments.SeedOption();
        var allDays = new Option<bool>("--all-days")
        {
            Description = "For schedules, plans every day, not only the first.",
        };
        var resume = new Option<bool>("--resume")
        {
            Description = "Continues the sweep in the folder, from the cases that are done.",
        };
        var command = new Command(
            "sweep",
            "Repeats run or schedule for every combination of some keys' values, on the same random draws."
        )
        {
            vary,
            scale,
            of,
            name,
            allDays,
            runs,
            seed,
            resume,
        };
        var output = new OutputOptions(command, "A folder for the table.");
        var cluster = new ClusterOptions(command);
        var input = new ScenarioOptions(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var isSchedule = parsed.GetValue(of) == "schedule";
                RefuseUnless(parsed, isSchedule, "--of schedule", name, allDays);
                RefuseUnless(parsed, !isSchedule, "--of run", runs);
                RefuseUnless(
                    parsed,
                    output.Path(parsed) is not null && !output.Force(parsed),
                    "--out and no --force",
                    resume
                );
                SweepAxis[] axes =
                [
                    .. (parsed.GetValue(vary) ?? []).Select(text => SweepAxis.Parse(text, isScale: false)),
                    .. (parsed.GetValue(scale) ?? []).Select(text => SweepAxis.Parse(text, isScale: true)),
                ];
                var sweep = new Sweep(
                    input.Path(parsed),
                    [
                        .. input.Overrides(parsed),
                        .. Override("monte_carlo.runs", parsed.GetValue(runs)),
                        .. Override("monte_carlo.seed", parsed.GetValue(seed)),
                    ],
                    axes.Length > 0
                        ? axes
                        : throw new InputException(
                            "give --vary or --scale, such as --vary market.deviation_penalty=0:20:5"
                        )
                );
                sweep.Warnings.ToList().ForEach(streams.Warn);
                using var folder = output.Open(parsed, ResultKind.Sweep, sweep.InputPaths, parsed.GetValue(resume));
                sweep.Folder = folder;
                await using var session =
                    isSchedule && !cluster.IsRemote(parsed) ? null : cluster.Start(parsed, streams.Warn, cancellation);
                var executor = session is null ? new InProcessExecutor(Catalog.Default) : await session.Executor;
                var table = await ProgressDisplay.Show(streams, observer =>
                    isSchedule
                        ? sweep.Schedule(
                            executor,
                            parsed.GetValue(name),
                            parsed.GetValue(allDays),
                            observer,
                            cancellation
                        )
                        : sweep.Run(executor, observer, cancellation)
                );
                if (table.Rows.TrueForAll(row => row.Problem is not null))
                {
                    folder?.ForgetProgress();
                    throw new InputException("No case of the sweep has a plan.");
                }

                if (folder is not null)
                {
                    table.Write(folder);
                    folder.Finish();
                }

                streams.Show(input.WantsJson(parsed), table.ToJson, () => Print(streams, table), table.Currency);
            }
        );
        return command;
    }

    private static void Print(Streams streams, SweepTable sweep)
    {
        var figures = sweep.Figures.FindAll(name =>
            name
                is "profit"
                    or "cost"
                    or "ci95_low"
                    or "ci95_high"
                    or "gain"
                    or "gain_ci95_low"
                    or "gain_ci95_high"
                    or "cvar05"
                    or "emission"
                    or "system_cost"
            || name.EndsWith("_horizon", StringComparison.Ordinal)
        );
        var table = new TextTable(
            sweep.Axes.Count + 1,
            [
                .. sweep.Axes.Select(axis => (axis.IsScale ? "× " : "") + axis.Keys[0].Split('.')[^1]),
                "microgrid",
                .. figures,
            ]
        );
        foreach (var row in sweep.Rows.Take(MaxRows))
        {
            table.Add([
                .. row.Values,
                row.Microgrid,
                .. figures.Select(name =>
                    TextTable.Number(
                        row.Figures.GetValueOrDefault(name),
                        name.EndsWith("_horizon", StringComparison.Ordinal) ? 4 : 2
                    )
                ),
            ]);
        }

        table.Print(streams);
        if (sweep.Rows.Count > MaxRows)
        {
            streams.Say($"and {sweep.Rows.Count - MaxRows} more rows, which --out and --json give");
        }
    }
}
