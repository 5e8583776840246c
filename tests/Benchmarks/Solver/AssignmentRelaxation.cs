using MfRisFunctional.Conic;

namespace MfRisFunctional.Benchmarks;

/// <summary>
/// The semidefinite relaxation of a quadratic assignment, with the constraints of SDPLIB's `qap` files and seeded
/// flows and distances. Its matrix stands for [1; x][1; x]ᵀ, where x lists which facility is at which place.
/// </summary>
internal static class AssignmentRelaxation
{
    public static ConicProgram Of(int size, int seed)
    {
        (var random, var model, int pairs) = (new Random(seed), new Model(), size * size);
        (int[,] flows, int[,] distances) = (Symmetric(size, random), Symmetric(size, random));
        Affine total = model.Real();
        AffineMatrix facilities = model.RealVector(size),
            places = model.RealVector(size - 1),
            arrow = model.RealVector(pairs);
        Affine corner = model.Real(),
            trace = facilities.Sum + places.Sum;
        var upper = new Affine[pairs + 1, pairs + 1];
        upper[0, 0] = corner;
        for (int first = 0; first < pairs; first++)
        {
            (int facility, int place) = Math.DivRem(first, size);
            upper[0, first + 1] = arrow[first];
            Affine assigned = facilities[facility] + (place > 0 ? places[place - 1] : 0);
            upper[first + 1, first + 1] = total + corner + trace + assigned - (2 * arrow[first]);
            for (int second = first + 1; second < pairs; second++)
            {
                // No facility is at two places, and no place holds two facilities.
                (int other, int otherPlace) = Math.DivRem(second, size);
                Affine own =
                    other == facility || otherPlace == place
                        ? model.Real()
                        : flows[facility, other] * distances[place, otherPlace];
                upper[first + 1, second + 1] = total + corner + own;
            }
        }

        model.Psd(AffineMatrix.Create(pairs + 1, pairs + 1, (i, j) => upper[Math.Min(i, j), Math.Max(i, j)]));
        model.Minimize((pairs * total) + ((size + 1) * trace) + ((pairs + 1) * corner));
        return model.ToProgram();
    }

    private static int[,] Symmetric(int size, Random random)
    {
        var entries = new int[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < i; j++)
            {
                entries[i, j] = entries[j, i] = random.Next(1, 10);
            }
        }

        return entries;
    }
}
