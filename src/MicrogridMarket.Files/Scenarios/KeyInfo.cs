using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Scenarios;

/// <summary>One declared key of a <see cref="ScenarioPart"/>.</summary>
internal sealed class KeyInfo(PropertyInfo property, KeyAttribute declaration)
{
    private static readonly ConcurrentDictionary<Type, KeyInfo[]> Known = [];

    public string Name { get; } = SnakeCase(property.Name);

    public PropertyInfo Property => property;

    public KeyAttribute Declaration => declaration;

    public Type Type { get; } = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    public bool IsRequired { get; } = property.IsDefined(typeof(RequiredMemberAttribute));

    public bool IsName { get; } = property.IsDefined(typeof(NameAttribute));

    /// <summary>A part's keys in the order of their declaration, those of its base types first.</summary>
    public static KeyInfo[] Of(Type part) => Known.GetOrAdd(part, type =>
    [
        .. type.BaseType is { } parent ? Of(parent) : [],
        .. type.GetProperties(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
            .OrderBy(each => each.MetadataToken)
            .Where(each => each.IsDefined(typeof(KeyAttribute)))
            .Select(each => new KeyInfo(each, each.GetCustomAttribute<KeyAttribute>()!)),
    ]);

    public static string SnakeCase(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    /// <summary>The type of a list's items, or null if it is no list.</summary>
    public static Type? ItemType(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) ? type.GenericTypeArguments[0] : null;
}
