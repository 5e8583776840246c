namespace MfRisFunctional.Conic.Presolve;

/// <summary>
/// SDPA has no second-order cone, so files write t ≥ ‖x‖ as the arrow matrix [[t, xᵀ], [x, t I]], or with that row
/// last. This states such matrices as the cones that they stand for.
/// </summary>
internal static class ArrowMatrices
{
    public static Reformulation? AsCones(ConicProgram program)
    {
        List<Arrow> arrows = [];
        for (int k = 0; k < program.Constraints.Length; k++)
        {
            PlacedCone placed = program.Constraints[k];
            if (placed.Cone is { Kind: ConeKind.Symmetric, Size: > 2 } && HasOneDiagonalValue(program, placed))
            {
                Arrow[] candidates = [new(k, placed, 0), new(k, placed, placed.Cone.Size - 1)];
                arrows.AddRange(candidates.Where(arrow => arrow.HoldsAllEntries(program)).Take(1));
            }
        }

        return arrows.Count > 0 ? Restate(program, arrows) : null;
    }

    /// <summary>Nothing is renumbered: a matrix's rows are emptied and freed, and its cone's rows come last.</summary>
    private static Reformulation Restate(ConicProgram program, List<Arrow> arrows)
    {
        HashSet<int> freed = [.. arrows.Select(arrow => arrow.Constraint)];
        int[] repeated = [.. arrows.SelectMany(arrow => arrow.ConeRows())];
        var rows = new SparseRowsBuilder();
        double[] constants = [.. program.Constants, .. repeated.Select(row => program.Constants[row])];
        foreach ((int k, PlacedCone placed) in program.Constraints.Index())
        {
            if (freed.Contains(k))
            {
                rows.AddEmptyRows(placed.Cone.Dimension);
                constants.AsSpan(placed.Start..placed.End).Clear();
                continue;
            }

            rows.AddRows(program.Coefficients, placed.Start, placed.Cone.Dimension);
        }

        Array.ForEach(repeated, row => rows.AddRows(program.Coefficients, row, 1));
        IEnumerable<Cone> kept = program.Constraints.Select(
            (placed, k) => freed.Contains(k) ? new Cone(ConeKind.Free, placed.Cone.Dimension) : placed.Cone
        );
        ConicProgram stated = program with
        {
            Constraints = PlacedCone.Place(
                kept.Concat(arrows.Select(arrow => arrow.Matrix.Cone with { Kind = ConeKind.SecondOrder }))
            ),
            Coefficients = rows.Build(),
            Constants = constants,
        };
        return new Reformulation(stated, result =>
        {
            (double[] y, int next) = ([.. result.Multipliers[..program.RowCount]], program.RowCount);
            foreach (Arrow arrow in arrows)
            {
                arrow.WriteMultiplier(result.Multipliers.AsSpan(next, arrow.Matrix.Cone.Size), y);
                next += arrow.Matrix.Cone.Size;
            }

            return result with { Multipliers = [.. y] };
        });
    }

    private static bool HasOneDiagonalValue(ConicProgram program, PlacedCone matrix)
    {
        (SparseRows rows, int first) = (program.Coefficients, matrix.Start);
        for (int i = 1; i < matrix.Cone.Size; i++)
        {
            int row = first + matrix.Cone.Coordinate(i, i);
            if (
                program.Constants[row] != program.Constants[first]
                || !rows.ColumnsOf(row).SequenceEqual(rows.ColumnsOf(first))
                || !rows.ValuesOf(row).SequenceEqual(rows.ValuesOf(first))
            )
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A matrix constraint, and the index of the row and column that would hold x.</summary>
    private sealed record Arrow(int Constraint, PlacedCone Matrix, int Tip)
    {
        private IEnumerable<int> Others => Enumerable.Range(0, Matrix.Cone.Size).Where(i => i != Tip);

        /// <summary>The program's rows for t and for x.</summary>
        public IEnumerable<int> ConeRows() => Others.Prepend(Tip).Select(i => Row(Tip, i));

        public bool HoldsAllEntries(ConicProgram program) =>
            Others.All(j =>
                Others
                    .TakeWhile(i => i < j)
                    .Select(i => Row(i, j))
                    .All(row => program.Constants[row] == 0 && program.Coefficients.ColumnsOf(row).IsEmpty)
            );

        /// <summary>
        /// For the cone's multiplier (λ, w), the matrix [[λ² − ‖w‖² / 2, λ wᵀ / 2], [λ w / 2, w wᵀ / 2]] / λ. It is
        /// semidefinite if λ ≥ ‖w‖, and its trace is λ. Its coordinates hold twice the off-diagonal entries.
        /// </summary>
        public void WriteMultiplier(ReadOnlySpan<double> cone, double[] y)
        {
            (int[] others, double share) = ([.. Others], cone[0] == 0 ? 0 : 1 / cone[0]);
            y[Row(Tip, Tip)] = cone[0];
            for (int j = 0; j < others.Length; j++)
            {
                y[Row(Tip, others[j])] = cone[j + 1];
                for (int i = 0; i <= j; i++)
                {
                    y[Row(others[i], others[j])] = (i == j ? 0.5 : 1) * share * cone[i + 1] * cone[j + 1];
                }

                y[Row(Tip, Tip)] -= y[Row(others[j], others[j])];
            }
        }

        private int Row(int i, int j) => Matrix.Start + Matrix.Cone.Coordinate(Math.Min(i, j), Math.Max(i, j));
    }
}
