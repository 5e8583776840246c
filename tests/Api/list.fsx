// Writes each library's public surface as C#: dotnet fsi list.fsx BUILT_FOLDER OUTPUT_FOLDER
#r "nuget: PublicApiGenerator, 11.5.4"

open System.IO
open System.Reflection
open System.Text.RegularExpressions
open PublicApiGenerator

let built, output = fsi.CommandLineArgs[1], fsi.CommandLineArgs[2]

let options =
    ApiGeneratorOptions(
        IncludeAssemblyAttributes = false,
        ExcludeAttributes =
            [|
                "Microsoft.FSharp.Core.CompilationMappingAttribute"
                "System.Diagnostics.DebuggerBrowsableAttribute"
                "System.Diagnostics.DebuggerDisplayAttribute"
                "System.Diagnostics.DebuggerNonUserCodeAttribute"
                "System.Diagnostics.CodeAnalysis.DynamicDependencyAttribute"
            |]
    )

for path in Directory.GetFiles(built, "MfRisFunctional*.dll") do
    let surface =
        Assembly.LoadFrom(path).GeneratePublicApi(options).ReplaceLineEndings "\n"

    // The generator gives each number in an attribute a line of its own.
    let compact =
        Regex.Replace(surface, @"\n +(?=\d+[,}])", "").Replace("Microsoft.FSharp.Core.", "")

    File.WriteAllText(Path.Join(output, Path.GetFileNameWithoutExtension path + ".txt"), compact + "\n")
