using System.Diagnostics;
using System.Runtime.InteropServices;

namespace MfRisFunctional.Benchmarks;

/// <summary>The csdp command prints no times, so a child process makes the same calls to its library and times the solving.</summary>
internal static unsafe partial class Csdp
{
    public const string ChildArgument = "--csdp";

    private const string Library = "libsdp.so.0";

    public static string[] Prepare(string folder, string file, double tolerance, int threads)
    {
        File.WriteAllLines(
            Path.Combine(folder, "param.csdp"),
            [$"axtol={tolerance}", $"atytol={tolerance}", $"objtol={tolerance}", "printlevel=0"]
        );
        return ["dotnet", typeof(Csdp).Assembly.Location, ChildArgument, file];
    }

    public static int SolveInThisProcess(string file)
    {
        // A short solve is repeated, so that loading the library is not counted.
        (double seconds, double objective) = Solve(file);
        Console.WriteLine(
            $"seconds {(seconds < 0.1 ? Math.Min(seconds, Solve(file).Seconds) : seconds)}\nobjective {objective}"
        );
        return 0;
    }

    private static (double Seconds, double Objective) Solve(string file)
    {
        if (
            ReadProblem(
                file,
                out int order,
                out int count,
                out BlockMatrix cost,
                out nint sides,
                out nint constraints,
                0
            ) != 0
        )
        {
            return (double.NaN, double.NaN);
        }

        BlockMatrix x,
            z;
        nint y;
        long start = Stopwatch.GetTimestamp();
        InitialPoint(order, count, cost, sides, constraints, &x, &y, &z);
        _ = Optimise(order, count, cost, sides, constraints, 0, &x, &y, &z, out _, out double objective);
        return (Stopwatch.GetElapsedTime(start).TotalSeconds, objective);
    }

    [LibraryImport(Library, EntryPoint = "read_prob", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int ReadProblem(
        string file,
        out int order,
        out int count,
        out BlockMatrix cost,
        out nint sides,
        out nint constraints,
        int verbosity
    );

    [LibraryImport(Library, EntryPoint = "initsoln")]
    private static partial void InitialPoint(
        int order,
        int count,
        BlockMatrix cost,
        nint sides,
        nint constraints,
        BlockMatrix* x,
        nint* y,
        BlockMatrix* z
    );

    [LibraryImport(Library, EntryPoint = "easy_sdp")]
    private static partial int Optimise(
        int order,
        int count,
        BlockMatrix cost,
        nint sides,
        nint constraints,
        double offset,
        BlockMatrix* x,
        nint* y,
        BlockMatrix* z,
        out double primal,
        out double dual
    );

    private readonly record struct BlockMatrix(int Count, nint Blocks);
}
