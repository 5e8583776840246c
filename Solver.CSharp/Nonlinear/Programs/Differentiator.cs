namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>One real expression, compiled as a function of unconstrained coordinates on its variables' sets. Use it from one thread.</summary>
public sealed class Differentiator
{
    private readonly Tape tape;
    private readonly Atlas atlas;
    private readonly Slot root;

    /// <summary>Compiles an expression.</summary>
    /// <exception cref="ArgumentException">It is not one real number, or holds no variable.</exception>
    public Differentiator(Expression expression)
    {
        expression.RequireReal("What is differentiated");
        Demand.That(
            expression.Count == 1 && !expression.IsConstant,
            $"Only one number that depends on a variable can be differentiated, not {expression.Described}."
        );
        tape = new Tape([expression], _ => default);
        atlas = new Atlas(tape);
        root = tape[expression];
    }

    /// <summary>The coordinates of a random point.</summary>
    public double[] Draw(long seed)
    {
        atlas.Draw(new SeededRandom((ulong)seed));
        return [.. atlas.Position];
    }

    /// <summary>Returns the value at these coordinates, and fills the gradient.</summary>
    [MethodImpl(Kernel.Hot)]
    public double Evaluate(double[] at, double[] gradient)
    {
        if (at.Length != atlas.Size || gradient.Length != atlas.Size)
        {
            throw Demand.Broken($"The point and the gradient must each have {atlas.Size} coordinates.");
        }

        atlas.Map(at);
        tape.Forward();
        tape.ClearGradients();
        root.Gradient[0] = 1;
        tape.Backward();
        atlas.PullBack(at, gradient);
        return root.Value[0].Real;
    }

    /// <summary>How far the gradient at a random point is from central differences, relative to its length.</summary>
    /// <exception cref="ArgumentException">The expression is not finite there.</exception>
    public double Error(long seed) => Error(Draw(seed));

    /// <summary>Rounds the corners as a search does, around a point.</summary>
    internal void Smooth(double level, double[] at)
    {
        Array.ForEach(tape.Corners, corner => corner.Reset());
        Evaluate(at, new double[at.Length]);
        Array.ForEach(tape.Corners, corner => corner.Observe(0));
        tape.Smoothing.Level = level;
    }

    internal double Error(double[] at)
    {
        const double Step = 1e-5;
        double[] gradient = new double[at.Length],
            unused = new double[at.Length];
        Evaluate(at, gradient);
        tape.Result(root.Source);
        double square = 0;
        for (int index = 0; index < at.Length; index++)
        {
            double kept = at[index];
            at[index] = kept + Step;
            double above = Evaluate(at, unused);
            at[index] = kept - Step;
            double error = ((above - Evaluate(at, unused)) / (2 * Step)) - gradient[index];
            at[index] = kept;
            square += error * error;
        }

        return square == 0 ? 0 : Math.Sqrt(square / Vectors.Dot(gradient, gradient));
    }
}
