namespace MfRisFunctional.Conic.Tests;

internal enum Statement
{
    Primal,
    Dual,
    Standard,
    DualOfStandard,
}

internal enum Outcome
{
    Optimal,
    NearOptimal,
    Stopped,

    /// <summary>Called solved at another value, or called infeasible or unbounded.</summary>
    Wrong,
}

/// <summary>A program with a known optimum, in random units and in one of four forms. A seed fixes all of it.</summary>
internal sealed record PlantedCase(string Family, Statement Form, ConicProgram Program, double Optimum, double Size)
{
    /// <summary>The relative error in the objective beyond which the status optimal is wrong.</summary>
    public const double OptimalError = 1e-6;

    /// <summary>The like for near-optimal.</summary>
    public const double NearOptimalError = 5e-4;

    /// <summary>An optimum below this share of its size is zero but for rounding.</summary>
    private const double Zero = 1e-12;

    public static PlantedCase Draw(int seed)
    {
        // The streams of neighbouring seeds are correlated, so the seed is mixed first.
        ulong mixed = (ulong)seed * 0x9E3779B97F4A7C15;
        var random = new Random((int)(((mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9) >> 33));
        (string family, Func<Random, Plant> draw) = PlantedFamilies.All[seed % PlantedFamilies.All.Length];
        var form = (Statement)(seed / PlantedFamilies.All.Length % 4);
        (DenseProgram dense, double optimum, double size) = draw(random);
        if (form is Statement.Standard or Statement.DualOfStandard)
        {
            dense.AddSlackVariables();
        }

        dense.ChangeUnits(random, random.OneOf(0, 3, 10), random.OneOf(0, 0, 3, 10));
        double unit = random.OneOf(1, random.Decades(-10, 10));
        ConicProgram program = dense.Build(unit);
        bool isDual = form is Statement.Dual or Statement.DualOfStandard;

        // Where the optimum is 0, nothing in the program need show its unit, and an error is taken relative to 1.
        size = Math.Abs(optimum) < Zero * size ? Math.Max(1, unit * size) : unit * size;
        return new(family, form, isDual ? program.Dual() : program, unit * optimum, size);
    }

    public double Error(ConicResult result) => Math.Abs(result.Objective - Optimum) / Size;

    public Outcome Judge(ConicResult result) =>
        result.Status switch
        {
            SolveStatus.Optimal when Error(result) <= OptimalError => Outcome.Optimal,
            SolveStatus.NearOptimal when Error(result) <= NearOptimalError => Outcome.NearOptimal,
            SolveStatus.Stopped => Outcome.Stopped,
            _ => Outcome.Wrong,
        };
}
