using System.Runtime.InteropServices;
using MfRisFunctional.Benchmarks;
using MfRisFunctional.Conic.LinearAlgebra;

if (args is [Csdp.ChildArgument, string file])
{
    return Csdp.SolveInThisProcess(file);
}

IBenchmark[] all =
[
    .. typeof(IBenchmark)
        .Assembly.GetTypes()
        .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(IBenchmark)))
        .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
        .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal),
];
string[] names = [.. args.Where(argument => argument != "--quick")];
if (names.Except(all.Select(benchmark => benchmark.Name)).Any())
{
    Console.Error.WriteLine("Usage: dotnet run -c Release --project tests/Benchmarks -- [--quick] [NAME ...]");
    Console.Error.WriteLine("With no name, all run. --quick takes fewer repeats and leaves out the slowest cases.");
    Array.ForEach(all, benchmark => Console.Error.WriteLine($"  {benchmark.Name,-12} {benchmark.Description}"));
    return names is ["--help"] ? 0 : 2;
}

Console.WriteLine(
    $"{Environment.ProcessorCount} cores, {Kernels.Best} kernels, {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}"
);
foreach (IBenchmark benchmark in all.Where(benchmark => names.Length == 0 || names.Contains(benchmark.Name)))
{
    Console.WriteLine($"\n## {benchmark.Name}: {benchmark.Description}\n");
    benchmark.Run(quick: args.Contains("--quick"));
}

return 0;
