using System.Runtime.InteropServices;

namespace MicrogridMarket.Solving;

/// <summary>The C interface of HiGHS. Calls return 0 for success, 1 for a warning and -1 for an error.</summary>
internal static partial class HighsNative
{
    private const string Library = "highs";

    static HighsNative() =>
        NativeLibrary.SetDllImportResolver(typeof(HighsNative).Assembly, (name, assembly, path) =>
            name == Library ? SolverLibrary.Load(assembly, path) : 0
        );

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(SafeHandle highs);

    [LibraryImport(Library, EntryPoint = "Highs_clearSolver")]
    public static partial int ClearSolver(SafeHandle highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int GetModelStatus(SafeHandle highs);

    [LibraryImport(Library, EntryPoint = "Highs_setOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(SafeHandle highs, string option, string value);

    [LibraryImport(Library, EntryPoint = "Highs_setBoolOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetBoolOption(SafeHandle highs, string option, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setDoubleOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetDoubleOption(SafeHandle highs, string option, double value);

    [LibraryImport(Library, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetDoubleInfo(SafeHandle highs, string info, out double value);

    [LibraryImport(Library, EntryPoint = "Highs_addCols")]
    public static partial int AddColumns(
        SafeHandle highs,
        int count,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        int entries,
        ReadOnlySpan<int> starts,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<double> values
    );

    [LibraryImport(Library, EntryPoint = "Highs_addRows")]
    public static partial int AddRows(
        SafeHandle highs,
        int count,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        int entries,
        ReadOnlySpan<int> starts,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values
    );

    [LibraryImport(Library, EntryPoint = "Highs_changeColsCostByRange")]
    public static partial int ChangeCosts(SafeHandle highs, int first, int last, ReadOnlySpan<double> costs);

    [LibraryImport(Library, EntryPoint = "Highs_changeObjectiveOffset")]
    public static partial int ChangeOffset(SafeHandle highs, double offset);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsBoundsBySet")]
    public static partial int ChangeBounds(
        SafeHandle highs,
        int count,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper
    );

    [LibraryImport(Library, EntryPoint = "Highs_changeColsIntegralityBySet")]
    public static partial int ChangeIntegrality(
        SafeHandle highs,
        int count,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<int> kinds
    );

    [LibraryImport(Library, EntryPoint = "Highs_clearIntegrality")]
    public static partial int ClearIntegrality(SafeHandle highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        SafeHandle highs,
        Span<double> columns,
        Span<double> columnDuals,
        Span<double> rows,
        Span<double> rowDuals
    );

    [LibraryImport(Library, EntryPoint = "Highs_getBasis")]
    public static partial int GetBasis(SafeHandle highs, Span<int> columns, Span<int> rows);

    [LibraryImport(Library, EntryPoint = "Highs_setBasis")]
    public static partial int SetBasis(SafeHandle highs, ReadOnlySpan<int> columns, ReadOnlySpan<int> rows);

    [LibraryImport(Library, EntryPoint = "Highs_getObjectiveValue")]
    public static partial double GetObjective(SafeHandle highs);
}
