namespace MicrogridMarket.Scenarios;

/// <summary>
/// Lists a key before one of its base type's. Stored studies are recognised by a hash of their scenario, so the order
/// of released keys must not change.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ListedBeforeAttribute(string property) : Attribute
{
    public string Property => property;
}
