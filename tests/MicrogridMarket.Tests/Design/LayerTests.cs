using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using MicrogridMarket.Assets;
using MicrogridMarket.Cluster;
using MicrogridMarket.Files;
using MicrogridMarket.Studies;

namespace MicrogridMarket.Tests.Design;

/// <summary>Holds the layers of docs/design.md, by what the compiled code refers to.</summary>
public class LayerTests
{
    /// <summary>Each folder of the model may use only those before it. The catalog, at the root, comes last.</summary>
    private static readonly List<string> Layers =
    [
        "Vectors",
        "Solving",
        "Statistics",
        "Scenarios",
        "Uncertainty",
        "Games",
        "Networks",
        "Markets",
        "Bidding",
        "Assets",
        "Microgrids",
        "Planning",
        "Tradeoffs",
        "Strategies",
        "Participants",
        "Predispatch",
        "Checking",
        "Simulation",
        "Agents",
        "Evaluation",
        "Pareto",
        "",
    ];

    private static readonly Architecture Model = new ArchLoader().LoadAssemblies(typeof(Catalog).Assembly).Build();

    private static IEnumerable<(IType User, IType Used)> Uses =>
        Model
            .Types.Where(IsInModel)
            .SelectMany(type => type.Dependencies.SelectMany(TypesIn), (user, used) => (user, used))
            .Distinct();

    [Fact]
    public void Each_folder_is_a_layer_with_its_own_namespace()
    {
        var root = Paths.InRepository("src/MicrogridMarket");
        var folders = Directory.GetDirectories(root).Select(Path.GetFileName).Except(["bin", "obj"]).ToList();
        Assert.Equal(Layers.Order(), folders.Append("").Order());
        foreach (var folder in folders)
        {
            Assert.All(Directory.GetFiles(Path.Combine(root, folder), "*.cs", SearchOption.AllDirectories), file =>
                Assert.Contains($"namespace MicrogridMarket.{folder};", File.ReadAllText(file))
            );
        }
    }

    [Fact]
    public void A_layer_uses_only_those_before_it()
    {
        var between = Uses.Where(use => IsInModel(use.Used)).ToList();
        Assert.Contains(between, use => use.User.Name == "PeriodAuctions" && use.Used.Name == "MarketCheck");
        Assert.Empty(Describe(between.Where(use => LayerOf(use.Used) > LayerOf(use.User))));
    }

    [Fact]
    public void The_model_opens_no_file()
    {
        // Only the solver's native library is looked for on disk.
        var users = Uses.Where(use => use.Used.Namespace?.FullName == "System.IO").Select(use => use.User.Name);
        Assert.Equal(["SolverLibrary"], users.Distinct());
    }

    [Theory]
    [InlineData(typeof(Catalog), false)]
    [InlineData(typeof(ScenarioFile), false)]
    [InlineData(typeof(StudyRunner), false)]
    [InlineData(typeof(GrainRunner), true)]
    public void Only_the_cluster_needs_Orleans(System.Type member, bool needsOrleans) =>
        Assert.Equal(
            needsOrleans,
            member
                .Assembly.GetReferencedAssemblies()
                .Any(name => name.Name.StartsWith("Orleans", StringComparison.Ordinal))
        );

    [Fact]
    public void The_operator_sees_no_asset()
    {
        string[] operators =
        [
            "MarketOperator",
            "SystemLedger",
            "PredispatchCoordinator",
            "OutlookWriter",
            "ColumnGeneration",
            "RestrictedMaster",
            "MasterColumns",
            "StabilisedPrices",
        ];
        var uses = Uses.Where(use => operators.Contains(use.User.Name)).ToList();
        Assert.Equal(operators.Order(), uses.Select(use => use.User.Name).Distinct().Order());
        Assert.Empty(
            Describe(
                uses.Where(use =>
                    use.Used.Namespace?.FullName is "MicrogridMarket.Assets" or "MicrogridMarket.Participants"
                    || use.Used.Name == "Microgrid"
                )
            )
        );
    }

    [Fact]
    public void A_checker_rule_reads_only_the_keys_of_its_asset()
    {
        var types = typeof(Catalog).Assembly.GetTypes();
        var rules = types.Where(type => type.IsSubclassOf(typeof(AssetRule))).Select(type => type.FullName).ToList();
        var keys = types
            .SelectMany(type => type.GetProperties())
            .Where(property => property.IsDefined(typeof(Scenarios.KeyAttribute), inherit: false))
            .Select(property => $"{property.DeclaringType.Name}.get_{property.Name}()")
            .ToHashSet();
        string[] frame =
        [
            "AssetConditions",
            "AssetOutput",
            "OutputPack",
            "PackVerdict",
            "CheckContext",
            "Rounding",
            "Memory",
        ];

        var calls = Model
            .Types.Where(type => rules.Contains(type.FullName))
            .SelectMany(type => type.Dependencies.OfType<ArchUnitNET.Domain.Dependencies.MethodCallDependency>())
            .Where(call => IsInModel(call.Target) && LayerOf(call.Target) > Layers.IndexOf("Scenarios"))
            .Where(call =>
                !call.Target.FullName.Contains("Rule", StringComparison.Ordinal) && !frame.Contains(call.Target.Name)
            )
            .Select(call => $"{call.Target.Name}.{call.TargetMember.Name}")
            .ToList();
        Assert.Contains("Store.get_Capacity()", calls);
        Assert.Empty(calls.Except(keys));
    }

    private static IEnumerable<IType> TypesIn(ArchUnitNET.Domain.Dependencies.ITypeDependency dependency) =>
        dependency.TargetGenericArguments.Select(argument => argument.Type).Append(dependency.Target);

    private static bool IsInModel(IType type) =>
        type is not GenericParameter
        && type.Namespace?.FullName.StartsWith("MicrogridMarket", StringComparison.Ordinal) == true;

    private static int LayerOf(IType type) =>
        Layers.IndexOf(type.Namespace.FullName["MicrogridMarket".Length..].TrimStart('.'));

    private static IEnumerable<string> Describe(IEnumerable<(IType User, IType Used)> uses) =>
        uses.Select(use => $"{use.User.FullName} uses {use.Used.FullName}");
}
