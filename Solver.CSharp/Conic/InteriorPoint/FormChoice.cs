namespace MfRisFunctional.Conic.InteriorPoint;

/// <summary>
/// Chooses between the primal and the dual standard form, cone by cone. A variable cone may stay out of the linear
/// system if the multipliers of all its constraints go in, and a constraint may stay out if all its variables go in.
/// The smallest system is thus a least-weight vertex cover of a bipartite graph, which a maximum flow finds.
/// </summary>
internal sealed class FormChoice
{
    /// <summary>A mixed system needs LU, which costs as much as Cholesky at this multiple of the order.</summary>
    private const double MixedPenalty = 1.4;

    private FormChoice(ConicProgram program, Func<int, bool> keepsVariable, Func<int, bool> keepsConstraint)
    {
        KeepsVariable =
        [
            .. program.Variables.Select((placed, k) => IsForced(placed.Cone, ConeKind.Free) ?? keepsVariable(k)),
        ];
        KeepsConstraint =
        [
            .. program.Constraints.Select((placed, k) => IsForced(placed.Cone, ConeKind.Zero) ?? keepsConstraint(k)),
        ];
        PrimalCount = program.Variables.Where((_, k) => KeepsVariable[k]).Sum(placed => placed.Cone.Dimension);
        Order =
            PrimalCount + program.Constraints.Where((_, k) => KeepsConstraint[k]).Sum(placed => placed.Cone.Dimension);
    }

    /// <summary>For each variable cone, whether its variables are unknowns of the system.</summary>
    public bool[] KeepsVariable { get; }

    /// <summary>For each constraint, whether its multipliers are unknowns of the system.</summary>
    public bool[] KeepsConstraint { get; }

    /// <summary>The number of variables among the unknowns. They come before the multipliers.</summary>
    public int PrimalCount { get; }

    public int Order { get; }

    public bool IsMixed => PrimalCount > 0 && PrimalCount < Order;

    /// <summary>Every variable is an unknown, as for linear matrix inequalities.</summary>
    public static FormChoice Primal(ConicProgram program) => new(program, _ => true, _ => false);

    /// <summary>Every multiplier is an unknown, as for matrix variables under few rows.</summary>
    public static FormChoice Dual(ConicProgram program) => new(program, _ => false, _ => true);

    /// <exception cref="ConicInputException">Even the smallest system is too large.</exception>
    public static FormChoice Cheapest(ConicProgram program)
    {
        var cover = new VertexCover(
            [.. program.Variables.Select(placed => placed.Cone.Dimension)],
            [.. program.Constraints.Select(placed => placed.Cone.Dimension)],
            Links(program),
            SizeLimits.SystemOrder
        );
        FormChoice[] choices = [Primal(program), Dual(program), new(program, cover.HasLeft, cover.HasRight)];
        return choices
                .Where(choice => choice.Order <= SizeLimits.SystemOrder)
                .MinBy(choice => choice.Order * (choice.IsMixed ? MixedPenalty : 1))
            ?? throw new ConicInputException(
                $"The program is too large: it needs a dense linear system of an order above the limit of {SizeLimits.SystemOrder}. Use a sparse solver."
            );
    }

    /// <summary>Whether the choice also serves a program with the same cones and other coefficients.</summary>
    public bool Covers(ConicProgram program) =>
        !KeepsVariable.Contains(false)
        || !KeepsConstraint.Contains(false)
        || Links(program)
            .Index()
            .All(links => KeepsVariable[links.Index] || links.Item?.TrueForAll(k => KeepsConstraint[k]) != false);

    /// <summary>
    /// Free variables and equalities have no cone to be eliminated through. Fixed variables and free rows play no part.
    /// </summary>
    private static bool? IsForced(Cone cone, ConeKind alwaysKept) =>
        cone.Family.IsProper ? null : cone.Kind == alwaysKept;

    /// <summary>For each variable cone, the constraints that use it, leaving out all whose choice is forced.</summary>
    private static List<int>?[] Links(ConicProgram program)
    {
        int[] owners = program.ColumnOwners();
        var links = new List<int>?[program.Variables.Length];
        SparseRows rows = program.Coefficients;
        bool[] open = [.. program.Variables.Select(placed => IsForced(placed.Cone, ConeKind.Free) is null)];
        for (int k = 0; k < program.Constraints.Length; k++)
        {
            PlacedCone constraint = program.Constraints[k];
            int end = IsForced(constraint.Cone, ConeKind.Zero) is null ? rows.Starts[constraint.End] : 0;
            for (int at = rows.Starts[constraint.Start]; at < end; at++)
            {
                int owner = owners[rows.Columns[at]];
                if (open[owner] && (links[owner] ??= [k])[^1] != k)
                {
                    links[owner]!.Add(k);
                }
            }
        }

        return links;
    }
}
