/// Refuses to write a file under an ending that promises another format.
module internal MfRisFunctional.FileEnding

open System
open System.IO

/// Endings that people and programs take for a format. Any other, as in `run-0.5`, is only part of a name.
let private formats: Set<string> =
    [
        "json jsonl toml yaml yml xml ini txt md tex"
        "csv tsv xls xlsx ods parquet feather arrow sqlite db"
        "mat npz npy h5 hdf5 hdf nc pkl pickle pt pth safetensors jld jld2 rds rdata cbf dat-s"
        "html htm pdf svg png jpg jpeg gif tif tiff bmp webp eps ps fig doc docx"
        "zip gz bz2 xz zst tar tgz 7z"
        "m py jl fsx ipynb"
    ]
    |> Seq.collect (fun endings -> endings.Split ' ')
    |> Seq.map ((+) ".")
    |> Set.ofSeq

let private ending (path: string) : string =
    Path.GetExtension(path).ToLowerInvariant()

/// Fails if the path ends as a format does that is not among those written, such as [ ".json"; ".mat" ].
let require (written: string list) (path: string) : unit =
    if formats.Contains(ending path) && not (List.contains (ending path) written) then
        Input.fail (
            $"Cannot write {path}: {ending path} names a format that is not written here. "
            + $"""End the name in {Text.listed "or" written}."""
        )

/// Fails if a folder that is still to be made is named like a file.
let requireFolder (path: string) : unit =
    if
        not (String.IsNullOrEmpty path)
        && formats.Contains(ending path)
        && not (Directory.Exists path)
    then
        Input.fail $"{path} is named like a {ending path} file, but the results go into a folder. Leave the ending out."
