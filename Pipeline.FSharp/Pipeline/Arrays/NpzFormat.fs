/// NumPy's archives: a zip file of arrays, as `savez` and `savez_compressed` write it.
module internal MfRisFunctional.NpzFormat

open System
open System.IO
open System.IO.Compression
open System.IO.Hashing

let private suffix = ".npy"

/// What the array of a .npy file is called.
let loneName = "array"

let pyTorchRefusal: string =
    "it is a PyTorch file, which only Python can open. Load it with torch.load, and save its tensors with "
    + "numpy.savez(file, G=G.numpy(force=True), ...)."

/// ZipArchive does not verify checksums, and a flipped bit would otherwise pass for a channel gain.
let private verify (entry: ZipArchiveEntry) : unit =
    let checksum = Crc32()
    use stream = entry.Open()
    checksum.Append stream

    if checksum.GetCurrentHashAsUInt32() <> entry.Crc32 then
        Binary.damaged $"the checksum of {Text.excerpt entry.FullName} is wrong"

let private read (variable: Variable) (entry: ZipArchiveEntry) : NumericArray =
    use stream = entry.Open()
    let array = NpyFormat.read variable.Name stream

    if stream.ReadByte() >= 0 then
        Binary.damaged $"the data of {variable.Name} do not fit its shape"

    verify entry
    array

let openSource (file: Stream) : ArraySource =
    let archive = new ZipArchive(file, ZipArchiveMode.Read, true)
    Variable.checkCount archive.Entries.Count

    if archive.Entries |> Seq.exists (fun entry -> entry.Name = "data.pkl") then
        Input.fail pyTorchRefusal

    ArraySource.create
        "NumPy .npz"
        [
            for entry in archive.Entries do
                if entry.FullName.EndsWith(suffix, StringComparison.Ordinal) then
                    let name = entry.FullName.Substring(0, entry.FullName.Length - suffix.Length)
                    let variable = using (entry.Open()) (NpyFormat.describe name)
                    variable, (fun () -> read variable entry)
        ]

/// A lone array, as `numpy.save` writes it. It has no name of its own.
let openSingle (file: Stream) : ArraySource =
    let fromStart (reader: string -> Stream -> 'T) =
        file.Position <- 0L
        reader loneName file

    ArraySource.create "NumPy .npy" [ fromStart NpyFormat.describe, (fun () -> fromStart NpyFormat.read) ]

let write (variables: (string * Stored) list) (file: Stream) : unit =
    use archive = new ZipArchive(file, ZipArchiveMode.Create, true)

    for name, stored in variables do
        // A fixed date makes equal contents give equal files.
        let entry = archive.CreateEntry(name + suffix, CompressionLevel.NoCompression)
        entry.LastWriteTime <- DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero)
        NpyFormat.write (entry.Open()) stored
