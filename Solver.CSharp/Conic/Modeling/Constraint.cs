namespace MfRisFunctional.Conic;

/// <summary>A handle on a constraint, for <see cref="Solution.Dual{T}"/>.</summary>
/// <typeparam name="T">The type of its dual value.</typeparam>
public sealed class Constraint<T>
{
    internal Constraint(Model owner, int endRow, Func<IReadOnlyList<double>, T> read)
    {
        Owner = owner;
        EndRow = endRow;
        Read = read;
    }

    internal Model Owner { get; }

    internal int EndRow { get; }

    internal Func<IReadOnlyList<double>, T> Read { get; }
}
