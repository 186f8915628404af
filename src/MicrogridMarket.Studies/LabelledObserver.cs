namespace MicrogridMarket.Studies;

/// <summary>Follows one of several studies, and says which.</summary>
internal sealed class LabelledObserver(IStudyObserver inner, string label) : IStudyObserver
{
    public void Advance(string stage, int done, int total) => inner.Advance($"{label}: {stage}", done, total);

    public void Warn(string warning) => inner.Warn($"{label}: {warning}");
}
