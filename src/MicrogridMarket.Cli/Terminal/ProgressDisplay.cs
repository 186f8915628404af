using System.Diagnostics;
using MicrogridMarket.Studies;
using Spectre.Console;

namespace MicrogridMarket.Cli.Terminal;

/// <summary>
/// Shows a study's progress and time left on standard error: as bars in a terminal, and as a few plain lines in a log.
/// </summary>
internal static class ProgressDisplay
{
    public static Task<T> Show<T>(Streams streams, Func<IStudyObserver, Task<T>> work) =>
        streams.Observer is { } observer ? work(observer)
        : streams.IsInteractive ? WithBars(streams, work)
        : work(new Lines(streams));

    private static Task<T> WithBars<T>(Streams streams, Func<IStudyObserver, Task<T>> work)
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(streams.Error), Interactive = InteractionSupport.Yes }
        );
        return console
            .Progress()
            .Columns(
                new SpinnerColumn(),
                new TaskDescriptionColumn { Alignment = Justify.Left },
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .StartAsync(context => work(new Bars(console, context)));
    }

    private sealed class Bars(IAnsiConsole console, ProgressContext context) : IStudyObserver
    {
        private readonly Dictionary<string, ProgressTask> bars = [];

        public void Advance(string stage, int done, int total)
        {
            var bar = bars.GetValueOrDefault(stage)
                ?? (bars[stage] = context.AddTask(Markup.Escape(stage), maxValue: total));
            bar.Description = Markup.Escape(FormattableString.Invariant($"{stage} {done}/{total}"));
            bar.MaxValue = total;
            bar.Value = done;
        }

        public void Warn(string warning) => console.WriteLine($"warning: {Files.UserText.Plain(warning)}");
    }

    private sealed class Lines(Streams streams) : IStudyObserver
    {
        private static readonly TimeSpan Pause = TimeSpan.FromSeconds(10);

        private readonly Stopwatch clock = new();
        private (string Stage, int Done, TimeSpan At) last = ("", 0, TimeSpan.Zero);

        public void Advance(string stage, int done, int total)
        {
            if (stage != last.Stage)
            {
                clock.Restart();
                last = (stage, 0, TimeSpan.Zero);
            }

            if (done > last.Done && (done == total || clock.Elapsed - last.At > Pause))
            {
                last = (stage, done, clock.Elapsed);
                var seconds = clock.Elapsed.TotalSeconds;
                streams.Error.WriteLine(
                    done == total
                        ? FormattableString.Invariant($"{stage} {done}/{total} in {seconds:F1} s")
                        : FormattableString.Invariant(
                            $"{stage} {done}/{total}, about {seconds * (total - done) / done:F0} s left"
                        )
                );
            }
        }

        public void Warn(string warning) => streams.Warn(warning);
    }
}
