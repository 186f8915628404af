using MicrogridMarket.Studies.Execution;

namespace MicrogridMarket.Studies;

/// <summary>A study stopped, for the inner reason, with work on disk that it can go on from.</summary>
internal sealed class UnfinishedException(string folder, Exception cause)
    : Exception($"What is done is kept in {folder}. Add --resume to continue.", cause)
{
    public static bool MayFollow(Exception error) =>
        error is OperationCanceledException or IOException or ClusterException;
}
