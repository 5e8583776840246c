namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>How a point stands with one limit.</summary>
/// <param name="Name">The limit's name.</param>
/// <param name="Slacks">For each entry, row by row, the room that is left, in the limit's own units. It is negative where the limit is passed.</param>
/// <param name="Excess">The most that any entry passes the limit by, relative to the larger side, or 0.</param>
/// <param name="Breach">If the limit is missed beyond the tolerance, a sentence on its worst entry.</param>
public sealed record LimitStanding(string Name, ImmutableArray<double> Slacks, double Excess, string? Breach);

/// <summary>A program as written, evaluated without smoothing at some values of its variables.</summary>
public sealed class Assessment
{
    /// <summary>A limit may be passed by this share of its larger side.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>Where one side of a limit is zero, it may be passed by this share of its size at random points, or of its largest term.</summary>
    public const double ZeroTolerance = 1e-9;

    internal Assessment() { }

    /// <summary>The objective's value.</summary>
    public double Objective { get; internal init; }

    /// <summary>Each variable, with its value.</summary>
    public ImmutableArray<(Unknown Variable, Expression Value)> Values { get; internal init; }

    /// <summary>Each limit's standing.</summary>
    public ImmutableArray<LimitStanding> Limits { get; internal init; }

    /// <summary>A sentence for each limit that is missed, and each variable that is outside its set.</summary>
    public ImmutableArray<string> Breaches { get; internal init; }

    /// <summary>Whether nothing is missed.</summary>
    public bool Feasible => Breaches.IsEmpty;

    /// <summary>Evaluates a program at values that are given by the variables' names. Held variables may be left out.</summary>
    /// <exception cref="ArgumentException">A value is missing or has the wrong shape, or an expression is not finite.</exception>
    public static Assessment Of(NonlinearProgram program, IReadOnlyDictionary<string, Expression> values) =>
        new Verifier(program).Assess(values);

    /// <summary>Any expression of variables with the same names, at these values, as a constant.</summary>
    /// <exception cref="ArgumentException">It holds another variable, or is not finite.</exception>
    public Expression Evaluate(Expression expression) =>
        Tape.Evaluate(expression, variable =>
            Values.FirstOrDefault(known => known.Variable.Name == variable.Name).Value is { } value
                ? NonlinearProgram.Fit(variable, value).Entries
                : throw Demand.Broken(
                    $"{expression} holds a variable {variable.Name} that is not in this problem's objective or limits."
                )
        );
}
