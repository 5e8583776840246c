namespace MfRisFunctional.Beamforming;

/// <summary>A design, or a gradient, in working form.</summary>
/// <param name="Beams">A vector of N entries for each user.</param>
/// <param name="Surface">A vector of M entries for each side, reflection first.</param>
internal sealed record Point(Complex[][] Beams, Complex[][] Surface)
{
    public static Point Zero(SystemModel system) =>
        new(Jagged.Zeros(system.Users, system.Antennas), Jagged.Zeros(2, system.Elements));

    public static Point Of(SystemModel system, Design design)
    {
        Require.That(
            design.Beams.Rows == system.Antennas && design.Beams.Columns == system.Users,
            $"W must be N×K = {system.Antennas}×{system.Users} for these channels, but is {design.Beams.Rows}×{design.Beams.Columns}."
        );
        Require.That(
            design.Reflect.Length == system.Elements,
            $"u_reflect and u_refract must have M = {system.Elements} entries for these channels, but have {design.Reflect.Length}."
        );
        return new Point(
            Jagged.Columns(design.Beams),
            [
                [.. design.Reflect],
                [.. design.Refract],
            ]
        );
    }

    /// <summary>‖W‖²_F.</summary>
    public double TransmitPower => Jagged.Power(Beams);

    /// <summary>β_m.</summary>
    public double Gain(int element) => Surface[0][element].Power() + Surface[1][element].Power();

    public Point Copy() => new(Jagged.Copy(Beams), Jagged.Copy(Surface));

    public Design ToDesign() =>
        new(
            ComplexMatrix.Create(Beams[0].Length, Beams.Length, (antenna, user) => Beams[user][antenna]),
            Surface[0],
            Surface[1]
        );
}
