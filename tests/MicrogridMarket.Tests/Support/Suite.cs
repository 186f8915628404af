namespace MicrogridMarket.Tests.Support;

/// <summary>The trait that moves a test from <c>dotnet test</c> to the slow suites.</summary>
internal static class Suite
{
    public const string Name = "Suite";
    public const string Slow = "Slow";
}
