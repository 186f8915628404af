using System.Reflection;
using System.Runtime.CompilerServices;
using System.Xml.Linq;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Design;

public class PublicApiTests
{
    private const BindingFlags Declared =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.DeclaredOnly;

    [Fact]
    public void All_that_is_public_in_the_model_has_a_comment_or_is_a_key()
    {
        var model = typeof(Catalog).Assembly;
        var commented = XDocument
            .Load(Path.ChangeExtension(model.Location, "xml"))
            .Descendants("member")
            .Select(member => member.Attribute("name").Value[2..].Split('(')[0].Split("``")[0])
            .ToHashSet();
        var names = model
            .GetExportedTypes()
            .SelectMany(type =>
                type.GetMembers(Declared)
                    .Where(NeedsComment)
                    .Select(member => $"{type.FullName}.{member.Name}")
                    .Append(type.FullName)
            )
            .ToList();

        Assert.Contains("MicrogridMarket.Bidding.Bidder.Withhold", names);
        Assert.Equal("", string.Join('\n', names.Except(commented)));
    }

    private static bool NeedsComment(MemberInfo member) =>
        !member.IsDefined(typeof(CompilerGeneratedAttribute))
        && !member.IsDefined(typeof(KeyAttribute))
        && member switch
        {
            PropertyInfo property => IsVisibleAndNew(property.GetMethod),
            MethodInfo method => !method.IsSpecialName && IsVisibleAndNew(method),
            FieldInfo field => field.IsPublic && !field.IsSpecialName,
            _ => false,
        };

    /// <summary>An override takes the comment of what it overrides.</summary>
    private static bool IsVisibleAndNew(MethodInfo method) =>
        (method.IsPublic || method.IsFamily) && method.GetBaseDefinition().DeclaringType == method.DeclaringType;
}
