using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Unconstrained, well-scaled coordinates for the allowed set near a base point. A step moves z within the element's
/// flat piece. The element's coefficients are then √β_max · z · sin‖z‖/‖z‖, so that the gain limit always holds and both
/// it and 0 are smooth points, or √β_max · z/‖z‖ at full amplitude. A side that is off stays off.
/// </summary>
internal sealed class SurfaceChart(Workspace space)
{
    // sin² of the largest angle at which a chart is centred. At π/2 no gradient could lead back inside.
    private const double LargestSquare = 0.9996;

    // The curvature of an element that no user depends on, summed over the surface.
    private const double LeastCurvature = 1e-4;

    private readonly SystemModel system = space.System;
    private readonly AllowedSet set = space.System.Surface;
    private readonly Complex[][] centre = Jagged.Zeros(2, space.System.Elements),
        axes = Jagged.Zeros(2, space.System.Elements),
        positions = Jagged.Zeros(2, space.System.Elements);
    private readonly Complex[] turns = new Complex[space.System.Elements],
        inners = new Complex[space.System.Elements],
        scratch = new Complex[space.System.Elements];
    private readonly double[] scales = new double[space.System.Elements],
        radials = new double[space.System.Elements];

    // With room for a whole last register.
    private readonly double[] ratios = new double[space.System.Elements + Wide.Count],
        bends = new double[space.System.Elements + Wide.Count];

    private readonly int sides = space.System.Surface.IsAdjustable ? space.System.Surface.Sides : 0;

    /// <summary>The number of coordinates while the surface moves. Otherwise there are none.</summary>
    public int Size => 2 * sides * system.Elements;

    /// <summary>Whether any coordinate changes the surface.</summary>
    public bool Moves { get; private set; }

    /// <summary>The angle whose sine has this square.</summary>
    public static double Angle(double square) => Math.Asin(Math.Sqrt(Math.Min(square, LargestSquare)));

    /// <summary>Centres the chart on the workspace's point.</summary>
    /// <param name="importances">The objective's slope in each user's ln SINR.</param>
    public void Centre(double[] importances)
    {
        bool isRigid = set is { FullAmplitude: true, Phases: > 0 } && (sides == 1 || set.KeepsOneSide);
        Moves = sides > 0 && space.IsOn && !isRigid;
        for (int element = 0; element < system.Elements && Moves; element++)
        {
            ElementState state = ElementState.Of(space.Point.Surface, element),
                own = set.Axes(state);
            double length = set.FullAmplitude ? 1 : Angle(state.Gain / set.GainLimit);
            state.Scaled(state.Gain > 0 ? length / Math.Sqrt(state.Gain) : 0).WriteTo(centre, element);
            axes[0][element] = space.SideGains[0] > 0 ? own.Reflect : 0;
            axes[1][element] = space.SideGains[1] > 0 ? own.Refract : 0;
        }

        if (Moves)
        {
            ChooseScales(importances);
            Array.ForEach(axes, side => Vectors.Multiply(side, scales, side));
        }
    }

    /// <summary>Sets the workspace's coefficients.</summary>
    public void Apply(ReadOnlySpan<double> coordinates)
    {
        ReadOnlySpan<Complex> steps = MemoryMarshal.Cast<double, Complex>(coordinates);
        for (int side = 0; side < sides; side++)
        {
            ReadOnlySpan<Complex> own = steps.Slice(side * scales.Length, scales.Length);
            if (!set.HasFreePhases)
            {
                own.CopyTo(scratch);
                KeepToAxes(scratch);
                own = scratch;
            }

            Vectors.Multiply(scratch, own, axes[side]);
            Vectors.SetSum(positions[side], centre[side], 1, scratch);
        }

        for (int element = 0; element < scales.Length && set.AxesTurn; element++)
        {
            turns[element] = Complex.FromPolarCoordinates(1, TurnScale(element) * steps[element].Imaginary);
            positions[0][element] *= turns[element];
            positions[1][element] *= turns[element];
        }

        Bend();
        for (int side = 0; side < sides; side++)
        {
            Vectors.Multiply(space.Point.Surface[side], ratios, positions[side]);
        }
    }

    /// <summary>Turns the gradient in the coefficients into one in the coordinates.</summary>
    public void PullBack(Span<double> gradient)
    {
        Span<Complex> steps = MemoryMarshal.Cast<double, Complex>(gradient);
        Vectors.Clear(inners);
        for (int side = 0; side < sides; side++)
        {
            Vectors.AddConjugateProducts(inners, space.Gradient.Surface[side], positions[side]);
        }

        for (int element = 0; element < radials.Length; element++)
        {
            radials[element] = bends[element] * inners[element].Real;
        }

        for (int side = 0; side < sides; side++)
        {
            Span<Complex> own = steps.Slice(side * scales.Length, scales.Length);
            Vectors.Multiply(scratch, ratios, space.Gradient.Surface[side]);
            Vectors.Multiply(own, radials, positions[side]);
            Vectors.AddScaled(scratch, 1, own);
            if (set.AxesTurn)
            {
                Vectors.MultiplyConjugate(scratch, scratch, turns);
            }

            Vectors.MultiplyConjugate(own, scratch, axes[side]);
            KeepToAxes(own);
        }

        for (int element = 0; element < scales.Length && set.AxesTurn; element++)
        {
            steps[element] = new Complex(
                steps[element].Real,
                TurnScale(element) * ratios[element] * inners[element].Imaginary
            );
        }
    }

    private void KeepToAxes(Span<Complex> steps)
    {
        if (!set.HasFreePhases)
        {
            foreach (ref Complex step in steps)
            {
                step = step.Real;
            }
        }
    }

    // A turn moves z by its angle times ‖z‖. Near z = 0 the angle is held to about a radian for each unit of step.
    private double TurnScale(int element) =>
        scales[element] / Math.Sqrt(ElementState.Of(centre, element).Gain + (0.25 * scales[element] * scales[element]));

    // The ratio of the coefficients to z, and its derivative in ‖z‖ over ‖z‖.
    private void Bend()
    {
        double amplitude = Math.Sqrt(set.GainLimit);
        Vectors.Powers(radials, positions[0]);
        Vectors.Powers(ratios.AsSpan(0, radials.Length), positions[1]);
        Vectors.AddScaled(radials, 1, ratios);
        for (int at = 0; at < radials.Length; at += Wide.Count)
        {
            Vector512<double> squares = Wide.Load(radials, at);
            (Vector512<double> ratio, Vector512<double> bend) = set.FullAmplitude ? Reciprocal(squares) : Sinc(squares);
            (ratio * amplitude).CopyTo(ratios, at);
            (bend * amplitude).CopyTo(bends, at);
        }
    }

    private static (Vector512<double> Ratio, Vector512<double> Bend) Reciprocal(Vector512<double> squares)
    {
        Vector512<double> ratio = Vector512<double>.One / Vector512.Sqrt(squares);
        return (ratio, -ratio * ratio * ratio);
    }

    // Up to ‖z‖ = 2, where a descent nearly always stays, the series are exact to 1e-13, and far quicker than a sine.
    [MethodImpl(Registers.Inline)]
    private static (Vector512<double> Ratio, Vector512<double> Bend) Sinc(Vector512<double> squares)
    {
        Vector512<double> value = default,
            slope = default;
        foreach (double coefficient in SincSeries)
        {
            (value, slope) = ((value * squares) + Vector512.Create(coefficient), (slope * squares) + value);
        }

        bool isFar = Vector512.GreaterThanAny(squares, Vector512.Create(4.0));
        return isFar ? FarSinc(squares, value, slope + slope) : (value, slope + slope);
    }

    private static (Vector512<double> Ratio, Vector512<double> Bend) FarSinc(
        Vector512<double> squares,
        Vector512<double> ratios,
        Vector512<double> bends
    )
    {
        for (int lane = 0; lane < Wide.Count; lane++)
        {
            if (squares[lane] is > 4 and double square)
            {
                (double sine, double cosine) = Math.SinCos(Math.Sqrt(square));
                double ratio = sine / Math.Sqrt(square);
                (ratios, bends) = (ratios.WithElement(lane, ratio), bends.WithElement(lane, (cosine - ratio) / square));
            }
        }

        return (ratios, bends);
    }

    // (−1)ⁿ/(2n + 1)!, from the highest power down.
    private static ReadOnlySpan<double> SincSeries =>
        [
            -1.0 / 121645100408832000,
            1.0 / 355687428096000,
            -1.0 / 1307674368000,
            1.0 / 6227020800,
            -1.0 / 39916800,
            1.0 / 362880,
            -1.0 / 5040,
            1.0 / 120,
            -1.0 / 6,
            1,
        ];

    // An element's curvature is about share + share², where share is its part in a user's channel at the typical gain.
    // That gain comes from the point, since the power budget may hold it far below β_max.
    private void ChooseScales(double[] importances)
    {
        double typical = (space.SideGains[0] + space.SideGains[1]) / system.Elements;
        Array.Fill(scales, LeastCurvature / system.Elements);
        for (int user = 0; user < system.Users; user++)
        {
            double[] pathPowers = system.FromSurfacePowers[user];
            double whole =
                Vectors.Power(space.Channels[user]) + (typical * Vectors.Dot(system.ToElementPowers, pathPowers));
            for (
                int element = 0;
                element < scales.Length && space.SideGains[system.SideOf(user)] > 0 && whole > 0;
                element++
            )
            {
                double square = typical * system.ToElementPowers[element] * pathPowers[element] / whole;
                scales[element] += importances[user] * (Math.Sqrt(square) + square);
            }
        }

        for (int element = 0; element < scales.Length; element++)
        {
            scales[element] = Math.Sqrt(typical / set.GainLimit / scales[element]);
        }
    }
}
