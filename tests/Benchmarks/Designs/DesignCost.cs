using System.Diagnostics;
using System.Text.Json;
using MfRisFunctional.Beamforming;

namespace MfRisFunctional.Benchmarks;

/// <summary>Designs of one kind and size, to be measured.</summary>
internal sealed record DesignJob(
    string Method,
    UncertaintyModel Model,
    int Draws,
    int Antennas = 6,
    int Elements = 32,
    int Users = 6
);

/// <summary>What a job's designs cost on one warm thread. Each job runs in a process of its own, so that the peak memory is its own.</summary>
internal sealed record DesignCost(double MedianSeconds, double LongestSeconds, double PeakMegabytes, int Feasible)
{
    private const string JobVariable = "MFRIS_BENCHMARK_JOB";

    public static DesignCost Of(DesignJob job)
    {
        var start = new ProcessStartInfo(Environment.ProcessPath!) { RedirectStandardOutput = true };
        if (Path.GetFileNameWithoutExtension(start.FileName) == "dotnet")
        {
            start.ArgumentList.Add(typeof(DesignCost).Assembly.Location);
        }

        start.ArgumentList.Add(new DesignBenchmark().Name);
        start.Environment[JobVariable] = JsonSerializer.Serialize(job);
        using Process child = Process.Start(start)!;
        return JsonSerializer.Deserialize<DesignCost>(child.StandardOutput.ReadToEnd().TrimEnd().Split('\n')[^1])!;
    }

    /// <summary>In a process started by <see cref="Of"/>, runs the job and prints its cost.</summary>
    public static bool RanAsChild()
    {
        if (Environment.GetEnvironmentVariable(JobVariable) is not { } text)
        {
            return false;
        }

        DesignJob job = JsonSerializer.Deserialize<DesignJob>(text)!;
        for (var warming = Stopwatch.StartNew(); warming.Elapsed.TotalSeconds < 2;)
        {
            DefaultProblems.Draw(0, job.Model, 3, 8, 3).Solve(job.Method);
        }

        (double Seconds, bool Feasible)[] runs =
        [
            .. Enumerable
                .Range(0, job.Draws)
                .Select(draw =>
                {
                    Problem problem = DefaultProblems.Draw(draw, job.Model, job.Antennas, job.Elements, job.Users);
                    var clock = Stopwatch.StartNew();
                    bool feasible = problem.Solve(job.Method) is FeasibleDesign;
                    return (clock.Elapsed.TotalSeconds, feasible);
                })
                .Order(),
        ];
        using Process self = Process.GetCurrentProcess();
        Console.WriteLine(
            JsonSerializer.Serialize(
                new DesignCost(
                    runs[runs.Length / 2].Seconds,
                    runs[^1].Seconds,
                    self.PeakWorkingSet64 / 1e6,
                    runs.Count(run => run.Feasible)
                )
            )
        );
        return true;
    }
}
