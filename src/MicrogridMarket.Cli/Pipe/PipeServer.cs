using System.Threading.Channels;
using MicrogridMarket.Cli.Terminal;
using MicrogridMarket.Files;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Cli.Pipe;

/// <summary>
/// Answers the Python package's requests one after another. Each gets any number of <c>progress</c> and
/// <c>warning</c> messages, and then a <c>reply</c> or an <c>error</c>. When its input closes, it stops its work.
/// </summary>
internal sealed class PipeServer(ArrowChannel channel) : IStudyObserver
{
    private const string ErrorPrefix = "error: ";

    private EpisodeRequests? episodes;

    public async Task Serve(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        // The input is read on a thread of its own, so that its end is seen while a study runs.
        var requests = Channel.CreateUnbounded<PipeMessage>();
        new Thread(() => Listen(requests.Writer)) { IsBackground = true }.Start();
        while (await requests.Reader.WaitToReadAsync(cancellation))
        {
            var answer = Answer(await requests.Reader.ReadAsync(cancellation), stop.Token);
            if (await Task.WhenAny(answer, requests.Reader.Completion) != answer)
            {
                await stop.CancelAsync();
            }

            channel.Send(await answer);
        }
    }

    public void Advance(string stage, int done, int total) =>
        channel.Send(
            PipeMessage.Of(
                "progress",
                new()
                {
                    ["stage"] = stage,
                    ["done"] = done,
                    ["total"] = total,
                }
            )
        );

    public void Warn(string warning) =>
        channel.Send(PipeMessage.Of("warning", new() { ["text"] = UserText.Plain(warning) }));

    private static PipeMessage Error(int exitCode, IEnumerable<string> lines) =>
        PipeMessage.Of("error", new() { ["exit_code"] = exitCode, ["text"] = string.Join('\n', lines) });

    private void Listen(ChannelWriter<PipeMessage> requests)
    {
        try
        {
            while (channel.Receive() is { Kind: not "close" } request)
            {
                requests.TryWrite(request);
            }

            requests.Complete();
        }
        catch (Exception error)
        {
            // A message that was cut short means that its sender is gone.
            requests.Complete(error);
        }
    }

    private async Task<PipeMessage> Answer(PipeMessage request, CancellationToken cancellation)
    {
        // A command may work for long before it first waits, and the input must be watched meanwhile.
        await Task.Yield();
        try
        {
            switch (request.Kind)
            {
                case "command":
                    return await RunCommand(request.Header["arguments"]!.AsArray().GetValues<string>(), cancellation);
                case "open":
                    episodes = await EpisodeRequests.Open(request.Header, this, cancellation);
                    return episodes.Description;
                case "reset" when episodes is not null:
                    return await episodes.Reset(request.Header, this, cancellation);
                case "step" when episodes is not null:
                    return await episodes.Step(request.Values);
                default:
                    throw new InputException(
                        $"The request {UserText.Quoted(request.Kind)} is unknown, or comes too early."
                    );
            }
        }
        catch (Exception error)
        {
            return Error(Tool.ExitCodeOf(error), Tool.MessageOf(error).Split('\n').Select(UserText.Plain));
        }
    }

    private async Task<PipeMessage> RunCommand(IEnumerable<string> arguments, CancellationToken cancellation)
    {
        await using var errors = new StringWriter();
        var exitCode = await Tool.Run(
            [.. arguments],
            new Streams(TextWriter.Null, errors) { Observer = this },
            cancellation
        );
        var lines = errors.ToString().TrimEnd().ReplaceLineEndings("\n").Split('\n');
        return exitCode == Tool.Done
            ? PipeMessage.Of("reply")
            : Error(
                exitCode,
                lines.Select(line =>
                    line.StartsWith(ErrorPrefix, StringComparison.Ordinal) ? line[ErrorPrefix.Length..] : line
                )
            );
    }
}
