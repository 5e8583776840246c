using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;

namespace MfRisFunctional.Benchmarks;

/// <summary>Release 0.2's libraries, from the folder in MFRIS_RELEASE_BUILD or built from this repository's history.</summary>
internal static class ReleaseBuild
{
    private const string Commit = "d0950ec",
        FolderVariable = "MFRIS_RELEASE_BUILD";

    /// <summary><see cref="ReleaseCells.Design"/> in a second copy of this assembly, bound to those libraries.</summary>
    public static Designing Load()
    {
        string folder = Path.GetFullPath(Environment.GetEnvironmentVariable(FolderVariable) ?? Build());
        return new ReleaseContext(folder)
            .LoadFromAssemblyPath(typeof(ReleaseCells).Assembly.Location)
            .GetType(typeof(ReleaseCells).FullName!)!
            .GetMethod(nameof(ReleaseCells.Design))!
            .CreateDelegate<Designing>();
    }

    private static string Build()
    {
        string root = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../..")),
            source = Directory.CreateTempSubdirectory("mfris-release-").FullName,
            project = Path.Combine(source, "Solver.CSharp/Beamforming"),
            built = Path.Combine(root, "artifacts", "release-0.2");
        string[][] commands =
        [
            ["git", "clone", "--quiet", root, source],
            ["git", "-C", source, "checkout", "--quiet", Commit],
            ["dotnet", "build", project, "-c", "Release", "-v", "quiet", "-o", built],
        ];
        foreach (string[] command in Directory.Exists(built) ? [] : commands)
        {
            using Process process = Process.Start(command[0], command[1..]);
            process.WaitForExit();
            if (process.ExitCode != 0)
            {
                throw new InvalidOperationException(
                    $"Release 0.2 did not build. Set {FolderVariable} to a folder with its libraries."
                );
            }
        }

        Directory.Delete(source, recursive: true);
        return built;
    }

    private sealed class ReleaseContext(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name) =>
            name.Name!.StartsWith("MfRisFunctional.", StringComparison.Ordinal)
                ? LoadFromAssemblyPath(Path.Combine(folder, name.Name + ".dll"))
                : null;
    }
}
