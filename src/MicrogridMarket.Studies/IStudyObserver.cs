namespace MicrogridMarket.Studies;

/// <summary>Follows a study as it goes.</summary>
internal interface IStudyObserver
{
    /// <summary>Each stage is first reported with nothing done.</summary>
    void Advance(string stage, int done, int total);

    void Warn(string warning);
}
