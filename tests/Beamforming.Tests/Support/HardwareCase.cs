using System.Text.Json;
using System.Text.Json.Serialization;

namespace MfRisFunctional.Beamforming.Tests;

/// <summary>The efficiencies that an independent search over one element at a time reached on a restricted surface.</summary>
internal sealed record HardwareCase(
    string Case,
    [property: JsonConverter(typeof(JsonStringEnumConverter))] SurfaceProtocol Protocol,
    int PhaseBits,
    Dictionary<UncertaintyModel, double> Efficiencies
)
{
    public static HardwareCase[] All { get; } =
        JsonSerializer.Deserialize<HardwareCase[]>(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Reference", "hardware.json"))
        )!;

    public Problem Under(UncertaintyModel model) =>
        new ReferenceCase(Case).Problem with
        {
            Protocol = Protocol,
            PhaseBits = PhaseBits,
            Uncertainty = model,
        };
}
