using static System.FormattableString;

namespace MfRisFunctional.Nonlinear.Expressions;

/// <summary>The only gate to feasibility. It evaluates the program as written, and shares no tape or rewriting with the search.</summary>
internal sealed class Verifier(NonlinearProgram program)
{
    private const int SizeDraws = 5;

    private readonly IReadOnlyList<Unknown> variables = program.Variables;
    private readonly Lazy<double[][]> typicalSizes = new(() => TypicalSizes(program));

    public Assessment Assess(IReadOnlyDictionary<string, Expression> given)
    {
        (Assessment? assessment, string? fault) = TryAssess(given);
        return assessment ?? throw Demand.Broken($"{fault}");
    }

    /// <summary>The assessment, or else a sentence on the expression that is not finite.</summary>
    public (Assessment? Assessment, string? Fault) TryAssess(IReadOnlyDictionary<string, Expression> given)
    {
        ImmutableArray<(Unknown Variable, Expression Value)> values =
        [
            .. variables.Select(variable => (variable, ValueOf(variable, given))),
        ];
        var tape = new Tape(program.Roots, variable => values.First(known => known.Variable == variable).Value.Entries);
        if (Fault(program, tape) is { } fault)
        {
            return (null, fault);
        }

        ImmutableArray<LimitStanding> limits =
        [
            .. program.Limits.Select((named, index) => Judge(tape, named.Name, named.Limit, index)),
        ];
        var assessment = new Assessment
        {
            Objective = tape[program.Objective].Value[0].Real,
            Values = values,
            Limits = limits,
            Breaches = [.. limits.Select(limit => limit.Breach).Concat(values.Select(Outside)).OfType<string>()],
        };
        return (assessment, null);
    }

    private static string? Fault(NonlinearProgram program, Tape tape) =>
        tape.Blame(program.Objective) is { } fault
            ? $"In the objective, {fault}."
            : program
                .Limits.Select(named =>
                    (tape.Blame(named.Limit.Lesser) ?? tape.Blame(named.Limit.Greater)) is { } cause
                        ? $"In the limit \"{named.Name}\", {cause}."
                        : null
                )
                .FirstOrDefault(sentence => sentence is not null);

    private static Complex Entry(Slot side, Limit limit, int index) => side.Value[limit.IndexIn(side.Source, index)];

    // A sum that holds a constant gets no more room than it would with that constant on the other side.
    private static double SizeBesideZero((double Largest, bool HasConstant) terms, double typical)
    {
        const double Share = Assessment.ZeroTolerance / Assessment.Tolerance;
        return terms.HasConstant ? Math.Min(Share * typical, terms.Largest) : Share * Math.Max(typical, terms.Largest);
    }

    // The largest of the terms that add up to one entry of a side, and whether a constant other than zero is among them.
    private static (double Largest, bool HasConstant) Terms(Tape tape, Expression side, Limit limit, int index)
    {
        double Size(Expression part) => Entry(tape[part], limit, index).Magnitude;
        double largest = 0;
        bool hasConstant = false;
        HashSet<Expression> seen = [];
        Stack<(Expression Part, double Factor)> parts = new([(side, 1)]);
        while (parts.TryPop(out (Expression Part, double Factor) next))
        {
            (Expression part, double factor) = next;
            switch (seen.Add(part) ? part.Operation?.Kind : null, part.Inputs)
            {
                case (Sign.Plus or Sign.Minus, [var left, var right]):
                    parts.Push((left, factor));
                    parts.Push((right, factor));
                    break;
                case (Sign.Times, [{ IsConstant: true } left, var right]):
                    parts.Push((right, factor * Size(left)));
                    break;
                case (Sign.Times, [var left, { IsConstant: true } right]):
                    parts.Push((left, factor * Size(right)));
                    break;
                case (Sign.Over, [var left, { IsConstant: true } right]):
                    parts.Push((left, factor / Size(right)));
                    break;
                default:
                    largest = Math.Max(largest, factor * Size(part));
                    hasConstant |= part.IsConstant && factor * Size(part) > 0;
                    break;
            }
        }

        return (largest, hasConstant);
    }

    // For each entry of each limit, the median size of its larger side at a few points that depend on the sets alone.
    private static double[][] TypicalSizes(NonlinearProgram program)
    {
        var tape = new Tape(program.Roots, program.HeldEntries);
        var atlas = new Atlas(tape);
        double[][][] sizes =
        [
            .. program.Limits.Select(named =>
                Jagged.Reals(named.Limit.Shape.Rows * named.Limit.Shape.Columns, SizeDraws)
            ),
        ];
        for (int draw = 0; draw < SizeDraws; draw++)
        {
            atlas.Draw(new SeededRandom((ulong)draw));
            atlas.Map(atlas.Position);
            tape.Forward();
            foreach (((_, Limit limit), double[][] entries) in program.Limits.Zip(sizes))
            {
                for (int index = 0; index < entries.Length; index++)
                {
                    double size = Math.Max(
                        Entry(tape[limit.Lesser], limit, index).Magnitude,
                        Entry(tape[limit.Greater], limit, index).Magnitude
                    );
                    entries[index][draw] = double.IsFinite(size) ? size : 0;
                }
            }
        }

        return Array.ConvertAll(sizes, entries =>
            Array.ConvertAll(entries, draws => draws.Order().ElementAt(SizeDraws / 2))
        );
    }

    private Expression ValueOf(Unknown variable, IReadOnlyDictionary<string, Expression> given) =>
        given.TryGetValue(variable.Name, out Expression? value)
            ? NonlinearProgram.Fit(variable, value)
            : program.Held.Find(held => held.Variable.Name == variable.Name).Value
                ?? throw Demand.Broken($"There is no value named {variable.Name}, which is a variable of the problem.");

    private string? Outside((Unknown Variable, Expression Value) known)
    {
        ImmutableArray<Complex> held = program.HeldEntries(known.Variable);
        if (held.IsDefault)
        {
            return known.Variable.Breach(known.Value) is { } breach ? $"{known.Variable.Name} {breach}." : null;
        }

        double distance = held.Zip(known.Value.Entries, (left, right) => (left - right).Power()).Sum();
        return Math.Sqrt(distance) > VariableSet.Tolerance * Math.Sqrt(Vectors.Power(held.AsSpan()))
            ? $"{known.Variable.Name} differs from the value at which it is fixed."
            : null;
    }

    private LimitStanding Judge(Tape tape, string name, Limit limit, int number)
    {
        var slacks = new double[limit.Shape.Rows * limit.Shape.Columns];
        double worst = 0;
        string? breach = null;
        for (int index = 0; index < slacks.Length; index++)
        {
            Complex lesser = Entry(tape[limit.Lesser], limit, index),
                greater = Entry(tape[limit.Greater], limit, index);
            slacks[index] = limit.IsEquality ? 0 - (greater - lesser).Magnitude : greater.Real - lesser.Real;
            double size = Math.Max(lesser.Magnitude, greater.Magnitude);
            if (slacks[index] < 0 && (lesser == 0 || greater == 0))
            {
                Expression side = lesser == 0 ? limit.Greater : limit.Lesser;
                double typical = typicalSizes.Value[number][index];
                size = Math.Max(size, SizeBesideZero(Terms(tape, side, limit, index), typical));
            }

            double excess = slacks[index] < 0 ? -slacks[index] / size : 0;
            if (excess > Math.Max(worst, Assessment.Tolerance))
            {
                string place = Expression.Place(index, limit.Shape.Rows, limit.Shape.Columns);
                breach =
                    limit.IsEquality
                        ? Invariant($"The limit \"{name}\" is missed{place}: its sides differ by {-slacks[index]:G7}.")
                    : limit.Lesser.IsConstant
                        ? Invariant(
                            $"The limit \"{name}\" is missed{place}: {greater.Real:G7} is below {lesser.Real:G7}."
                        )
                    : Invariant($"The limit \"{name}\" is missed{place}: {lesser.Real:G7} is above {greater.Real:G7}.");
            }

            worst = Math.Max(worst, excess);
        }

        return new LimitStanding(name, [.. slacks], worst, breach);
    }
}
