/// Tells whether two paths lead to one file, through symbolic links, hard links or another letter case.
module internal MfRisFunctional.FileIdentity

open System
open System.IO
open System.Runtime.InteropServices
open System.Text
open Microsoft.Win32.SafeHandles

// .NET has no call for a file's device and number, so each system is asked in its own way.
module private Native =
    [<DllImport("libc", EntryPoint = "statx")>]
    extern int LinuxStatus(int folder, byte[] path, int flags, uint32 wanted, [<Out>] byte[] status)

    [<DllImport("libc", EntryPoint = "stat")>]
    extern int BsdStatus(byte[] path, [<Out>] byte[] status)

    [<DllImport("kernel32", EntryPoint = "GetFileInformationByHandle")>]
    extern bool WindowsStatus(SafeFileHandle file, [<Out>] byte[] status)

    [<DllImport("kernel32", EntryPoint = "GetFileInformationByHandleEx")>]
    extern bool WindowsTimes(SafeFileHandle file, int kind, [<Out>] byte[] times, int length)

/// More than any of the three systems writes.
let private statusBytes = 512

/// STATX_INO, which asks for the file's number.
let private linuxWantsNumber = 0x100u

/// The bytes of a file's status that hold its device and its number there.
let private identity (path: string) : byte array option =
    let status = Array.zeroCreate<byte> statusBytes
    let name = Encoding.UTF8.GetBytes(path + "\000")

    let answered, fields =
        if OperatingSystem.IsWindows() then
            use file =
                File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite ||| FileShare.Delete)

            // dwVolumeSerialNumber, then nFileIndexHigh and nFileIndexLow.
            Native.WindowsStatus(file, status), [ 28, 4; 44, 8 ]
        elif OperatingSystem.IsLinux() then
            // stx_dev_major and stx_dev_minor, then stx_ino. Unlike stat's, this layout is the same on every processor.
            Native.LinuxStatus(0, name, 0, linuxWantsNumber, status) = 0, [ 136, 8; 32, 8 ]
        else
            // st_dev and st_ino lie within these bytes in every layout of macOS and FreeBSD.
            Native.BsdStatus(name, status) = 0, [ 0, 16 ]

    if answered then
        Some(Array.concat [ for start, length in fields -> Array.sub status start length ])
    else
        None

let private tryIdentity (path: string) : byte array option =
    try
        identity path
    with
    | :? TypeLoadException
    | :? IOException
    | :? UnauthorizedAccessException -> None

/// Where the system does not say, files of one size and age are taken for one: a refusal loses nothing.
let private lookAlike (first: string) (second: string) : bool =
    let marks (path: string) =
        let file =
            match File.ResolveLinkTarget(path, true) with
            | null -> FileInfo path
            | target -> FileInfo target.FullName

        if file.Exists then
            Some(file.Length, file.LastWriteTimeUtc)
        else
            None

    (marks first).IsSome && marks first = marks second

/// Whether two full paths lead to one existing file.
let same (first: string) (second: string) : bool =
    File.Exists first
    && File.Exists second
    && match tryIdentity first, tryIdentity second with
       | Some one, Some other -> one = other
       | _ -> lookAlike first second

/// STATX_CTIME, which asks for the time of the last change.
let private linuxWantsChangeTime = 0x80u

let private changeTime (path: string) : DateTime option =
    let status = Array.zeroCreate<byte> statusBytes
    let name = Encoding.UTF8.GetBytes(path + "\000")

    let unixTimeAt (start: int) =
        DateTime.UnixEpoch
            .AddSeconds(float (BitConverter.ToInt64(status, start)))
            .AddTicks(int64 (BitConverter.ToUInt32(status, start + 8)) / TimeSpan.NanosecondsPerTick)

    if OperatingSystem.IsWindows() then
        use file =
            File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite ||| FileShare.Delete)

        // ChangeTime is the fourth of FILE_BASIC_INFO's times, and is zero where the file system keeps none.
        if
            Native.WindowsTimes(file, 0, status, 40)
            && BitConverter.ToInt64(status, 24) > 0L
        then
            Some(DateTime.FromFileTimeUtc(BitConverter.ToInt64(status, 24)))
        else
            None
    elif OperatingSystem.IsLinux() then
        if Native.LinuxStatus(0, name, 0, linuxWantsChangeTime, status) = 0 then
            Some(unixTimeAt 96)
        else
            None
    elif OperatingSystem.IsMacOS() && Native.BsdStatus(name, status) = 0 then
        // On Intel processors, `stat` keeps the layout with 32-bit file numbers.
        Some(
            unixTimeAt (
                if RuntimeInformation.ProcessArchitecture = Architecture.X64 then
                    56
                else
                    64
            )
        )
    else
        None

/// When a file last changed in any way, and which file it is. Unlike the time of writing, no copy or archive carries
/// this time over.
let tryLastChange (path: string) : (DateTime * byte array) option =
    try
        Option.map2 (fun time file -> time, file) (changeTime path) (identity path)
    with
    | :? TypeLoadException
    | :? IOException
    | :? UnauthorizedAccessException -> None
