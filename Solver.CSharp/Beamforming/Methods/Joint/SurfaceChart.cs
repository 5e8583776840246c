using System.Runtime.InteropServices;

namespace MfRisFunctional.Beamforming;

/// <summary>
/// Unconstrained, well-scaled coordinates for the surface near a base point. An element's pair of coefficients is
/// √β_max · z · sin‖z‖/‖z‖, so the gain limit always holds, and both it and 0 are smooth points.
/// </summary>
internal sealed class SurfaceChart(Workspace space)
{
    private readonly SystemModel system = space.System;
    private readonly Complex[][] centre = Jagged.Zeros(2, space.System.Elements),
        angles = Jagged.Zeros(2, space.System.Elements);
    private readonly double[] scales = new double[space.System.Elements],
        ratios = new double[space.System.Elements],
        bends = new double[space.System.Elements];
    private readonly double[] rowPowers = Array.ConvertAll(space.System.ToElement, row => Vectors.Power(row));
    private readonly bool[] moves = new bool[2];

    public int Size => 2 * system.Sides * system.Elements;

    /// <summary>The angle whose sine has this square. It keeps off π/2, where no gradient could lead back inside.</summary>
    public static double Angle(double square) => Math.Asin(Math.Sqrt(Math.Min(square, 0.9996)));

    /// <summary>Centres the chart on the workspace's point.</summary>
    /// <param name="importances">The objective's slope in each user's ln SINR.</param>
    public void Centre(double[] importances)
    {
        (moves[0], moves[1]) = (space.SideGains[0] > 0, space.SideGains[1] > 0);
        for (int element = 0; element < system.Elements; element++)
        {
            double gain = space.Point.Gain(element),
                ratio = gain > 0 ? Angle(gain / system.GainLimit) / Math.Sqrt(gain) : 0;
            (centre[0][element], centre[1][element]) = (
                ratio * space.Point.Surface[0][element],
                ratio * space.Point.Surface[1][element]
            );
        }

        ChooseScales(importances);
    }

    /// <summary>Sets the workspace's coefficients.</summary>
    public void Apply(ReadOnlySpan<double> coordinates)
    {
        ReadOnlySpan<Complex> steps = MemoryMarshal.Cast<double, Complex>(coordinates);
        double amplitude = Math.Sqrt(system.GainLimit);
        for (int element = 0; element < scales.Length && (moves[0] || moves[1]); element++)
        {
            for (int side = 0; side < 2; side++)
            {
                angles[side][element] = moves[side]
                    ? centre[side][element] + (scales[element] * steps[(side * scales.Length) + element])
                    : default;
            }

            double square = angles[0][element].Power() + angles[1][element].Power(),
                angle = Math.Sqrt(square);
            (double sine, double cosine) = Math.SinCos(angle);
            double ratio = square > 1e-8 ? sine / angle : 1 - (square / 6);
            (ratios[element], bends[element]) = (
                amplitude * ratio,
                amplitude * (square > 1e-8 ? (cosine - ratio) / square : -1.0 / 3)
            );
            space.Point.Surface[0][element] = ratios[element] * angles[0][element];
            space.Point.Surface[1][element] = ratios[element] * angles[1][element];
        }

        space.SurfaceChanged();
    }

    /// <summary>Turns the gradient in the coefficients into one in the coordinates.</summary>
    public void PullBack(Span<double> gradient)
    {
        gradient.Clear();
        Span<Complex> steps = MemoryMarshal.Cast<double, Complex>(gradient);
        Complex[][] slopes = space.Gradient.Surface;
        for (int side = 0; side < 2; side++)
        {
            for (int element = 0; element < scales.Length && moves[side]; element++)
            {
                double radial = (
                    (angles[0][element].Conjugate() * slopes[0][element])
                    + (angles[1][element].Conjugate() * slopes[1][element])
                ).Real;
                steps[(side * scales.Length) + element] =
                    scales[element]
                    * ((ratios[element] * slopes[side][element]) + (bends[element] * radial * angles[side][element]));
            }
        }
    }

    // An element's curvature is about share + share², where share is its part in a user's channel at the typical gain.
    // That gain comes from the point, since the power budget may hold it far below β_max.
    private void ChooseScales(double[] importances)
    {
        double typical = (space.SideGains[0] + space.SideGains[1]) / system.Elements;
        Array.Fill(scales, 1e-4 / system.Elements);
        for (int user = 0; user < system.Users; user++)
        {
            double Part(int element) => typical * rowPowers[element] * system.FromSurface[user][element].Power();
            double whole = Vectors.Power(space.Channels[user]) + Enumerable.Range(0, system.Elements).Sum(Part);
            for (int element = 0; element < scales.Length && moves[system.SideOf(user)] && whole > 0; element++)
            {
                double square = Part(element) / whole;
                scales[element] += importances[user] * (Math.Sqrt(square) + square);
            }
        }

        for (int element = 0; element < scales.Length; element++)
        {
            scales[element] = Math.Sqrt(typical / system.GainLimit / scales[element]);
        }
    }
}
