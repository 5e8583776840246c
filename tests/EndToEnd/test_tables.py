"""Tables compile with pdfLaTeX and no package, whatever their text and their formulas."""

import random
import re
from pathlib import Path

from support import CommandTest

ROOT = Path(__file__).parents[2]

SCRIPT = r"""
#load "%s"
open System.IO
open MfRisFunctional

let named (name: string) : Table = (Figure.ofCurves "" "" "" [ name, [ 0.0, 1.0 ] ]).Data

Experiment.ofScenario (Scenario.parse "[system]\nantennas = 2\nelements = 2\nreflect_users = 1\nrefract_users = 1")
|> Experiment.vary Key.totalPowerDbm [ 20.0; 30.0 ]
|> Experiment.vary Key.phaseBits [ 1; 0 ]
|> Experiment.draws 2
|> Experiment.run Store.none
|> Results.summary
|> Table.pivot [ "power.total_dbm" ] "surface.phase_bits" "sum_rate"
|> Table.rename "power.total_dbm" @"$P_{max}\to\infty$"
|> Table.decimals 2
|> Table.save "pivot.tex"

let write (name: string) (table: string -> Table) =
    File.WriteAllLines(name + ".tex", File.ReadAllLines(name + ".txt") |> Array.map (table >> Table.toLatex))

write "texts" named
write "headings" (fun heading -> named "" |> Table.rename "curve" heading)
"""

PARTS = r"""x R 2 _ ^ { } { } ' - + ~ % & # " ` ⁻ ᴴ ₁ δ ° é ∈ \ \\ \, \| \{ \% \bar \hat \overline \frac \sqrt \mathbf
\mathrm \mathbb \mathcal \boldsymbol \text{a_b} \rm \max \sum \left \right \circ \prime \input \end""".split()


def documented_characters():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    return sorted({letter for page in pages for letter in page.read_text(encoding="utf-8") if not letter.isascii()})


def known_commands():
    source = (ROOT / "Pipeline.FSharp/Pipeline/Tables/Notation/Symbols.fs").read_text(encoding="utf-8")
    return re.findall(r'(?<=[ "])[^\x00-\x7f]([A-Za-z]{2,})\b', source.split("let private all")[0])


class Tables(CommandTest):
    def test_tables_compile_and_print_their_text(self):
        chance = random.Random(1)
        jumbles = [" ".join(chance.choices(PARTS, k=chance.randint(1, 7))) for _ in range(400)]
        texts = ["10⁻⁸ wᴴh x ∈ ℂ", "h\u0302 ȳ 5 µW at 30°", "δ₁² ‖Δh‖ ≤ ε", "Größe żółć"]
        texts += [f"a{letter}b" for letter in documented_characters()] + jumbles
        commands = known_commands()
        self.assertIn("infty", commands)
        headings = [f"$\\{name} x$" for name in commands] + [f"${jumble}$" for jumble in jumbles]
        for name, lines in ("texts", texts), ("headings", headings):
            (self.folder / f"{name}.txt").write_text("\n".join(lines), encoding="utf-8")
        (self.folder / "tables.fsx").write_text(SCRIPT % (ROOT / "Notebooks/common.fsx").as_posix(), encoding="utf-8")
        self.run_program("dotnet", "fsi", "tables.fsx")
        self.assertNotIn("may not know", (self.folder / "texts.tex").read_text(encoding="utf-8"))

        inputs = r"\input{pivot}\par\input{texts}\par\input{headings}"
        (self.folder / "paper.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{inputs}\end{{document}}")
        self.run_program("pdflatex", "-interaction=batchmode", "-halt-on-error", "paper.tex")
        printed = re.sub(r"\s", "", self.run_program("pdftotext", "-raw", "paper.pdf", "-").stdout)
        for part in "Pmax→∞", "continuous", "10−8wHhx∈C":
            self.assertIn(part, printed)
