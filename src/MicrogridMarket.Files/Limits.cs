namespace MicrogridMarket.Files;

/// <summary>
/// The most input that is read. Each lies well above real use, and is checked before the memory is spent.
/// </summary>
internal static class Limits
{
    public const long FileBytes = 256L << 20;
    public const int Rows = 5_000_000;
    public const long Cells = 50_000_000;
    public const int Depth = 64;

    /// <summary>Aliases cost nothing to read, but whoever walks the document pays for every use.</summary>
    public const long ExpandedValues = 100_000_000;

    /// <summary>Mappings in one scenario, with each use of an alias counted.</summary>
    public const int Parts = 1_000_000;
}
