using System.Runtime.InteropServices;

namespace MfRisFunctional.Benchmarks;

/// <summary>The routines of OpenBLAS that ours are compared with.</summary>
internal sealed unsafe class OpenBlas(nint library)
{
    private readonly nint[] products =
    [
        NativeLibrary.GetExport(library, "dgemm_"),
        NativeLibrary.GetExport(library, "zgemm_"),
    ];
    private readonly nint[] factorisations =
    [
        NativeLibrary.GetExport(library, "dpotrf_"),
        NativeLibrary.GetExport(library, "zpotrf_"),
    ];

    public string? Core =>
        Marshal.PtrToStringUTF8(
            ((delegate* unmanaged<nint>)NativeLibrary.GetExport(library, "openblas_get_corename"))()
        );

    public static OpenBlas? Load()
    {
        // The library reads the process's own environment as it loads, which .NET's setter does not change.
        if (!NativeLibrary.TryLoad("libc.so.6", out nint libc))
        {
            return null;
        }

        foreach (string name in Peer.Handicaps)
        {
            fixed (byte* text = System.Text.Encoding.UTF8.GetBytes(name + '\0'))
            {
                ((delegate* unmanaged<byte*, int>)NativeLibrary.GetExport(libc, "unsetenv"))(text);
            }
        }

        if (!NativeLibrary.TryLoad("libopenblas.so.0", out nint library))
        {
            return null;
        }

        ((delegate* unmanaged<int, void>)NativeLibrary.GetExport(library, "openblas_set_num_threads"))(1);
        return new OpenBlas(library);
    }

    public void Square(bool complex, int order, double* source, double* result)
    {
        byte plain = (byte)'N';
        (System.Numerics.Complex one, System.Numerics.Complex zero) = (1, 0);
        (
            (delegate* unmanaged[SuppressGCTransition]<
                byte*,
                byte*,
                int*,
                int*,
                int*,
                void*,
                double*,
                int*,
                double*,
                int*,
                void*,
                double*,
                int*,
                void>)
                products[complex ? 1 : 0]
        )(&plain, &plain, &order, &order, &order, &one, source, &order, source, &order, &zero, result, &order);
    }

    public void Cholesky(bool complex, char triangle, int order, double* matrix)
    {
        (byte which, int failure) = ((byte)triangle, 0);
        (
            (delegate* unmanaged[SuppressGCTransition]<byte*, int*, double*, int*, int*, void>)
                factorisations[complex ? 1 : 0]
        )(&which, &order, matrix, &order, &failure);
    }
}
