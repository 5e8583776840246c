/// .NET Interactive carries an older FSharp.Core than the library asks for, and its own serves. This must have run
/// before the library is named, so it is a file apart.
module Kernel

System.Runtime.Loader.AssemblyLoadContext.Default.add_Resolving (fun _ name ->
    if name.Name = "FSharp.Core" then
        typeof<unit>.Assembly
    else
        null)
