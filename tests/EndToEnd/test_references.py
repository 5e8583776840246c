"""The command's answers against independent ones."""

from support import CommandTest, outside_data, read_table, settings

GUARANTEES = {
    "joint": {"statistical": "outage", "bounded": "worst_case", "perfect": "perfect"},
    "paper": {"statistical": "bernstein", "bounded": "split", "perfect": "perfect"},
}


class Designs(CommandTest):
    def confirmed(self, method, model, *arguments):
        """The efficiency of a design that `score` finds feasible, at the figures that `solve` gave."""
        guarantee = GUARANTEES[method][model]
        keys = settings(design__method=method, errors__model=model)
        design = self.json("solve", *arguments, "--out", "design.json", *keys)
        score = self.json("score", "--design", "design.json")[guarantee]
        self.assertEqual((design["status"], design["guarantee"], score["feasible"]), ("feasible", guarantee, True))
        self.assertAlmostEqual(score["energy_efficiency"], design["energy_efficiency"], places=9)
        self.assertEqual(design["history"], sorted(design["history"]))
        return score["energy_efficiency"]

    def assert_near_best(self, method, shares, cases=None):
        known = read_table(outside_data("reference/best-known.tsv"), "\t")
        rows = [row for row in known if cases is None or row["case"] in cases]
        self.assertTrue(rows)
        for row in rows:
            for model, share in shares.items():
                with self.subTest(case=row["case"], model=model):
                    efficiency = self.confirmed(method, model, outside_data(f"reference/{row['case']}.toml"))
                    self.assertGreaterEqual(efficiency, share * float(row[GUARANTEES[method][model]]))

    def test_joint_reaches_the_best_known_values(self):
        self.assert_near_best("joint", {"perfect": 0.999, "statistical": 0.999, "bounded": 0.999})

    def test_the_papers_method_comes_near_them(self):
        # Its starts have at most 98.3% and 95.1%, so only working conic steps pass.
        self.assert_near_best("paper", {"statistical": 0.993, "bounded": 0.975}, ["default-1", "default-2"])

    def test_the_papers_method_on_its_own_system(self):
        for model in GUARANTEES["paper"]:
            with self.subTest(model):
                self.confirmed("paper", model)

    def test_the_papers_method_on_channels_from_matlab(self):
        scenario = outside_data("channels/zhou/scenario.toml")
        for model in GUARANTEES["paper"]:
            with self.subTest(model):
                self.confirmed("paper", model, scenario, "--draw", 7)


class ConicFiles(CommandTest):
    def assert_answer(self, path, expected, tolerance):
        if expected == "refused":
            self.assertIn(path.name, self.refusal("conic", path))
        elif expected in ("infeasible", "unbounded"):
            self.assertEqual(self.json("conic", path, status=1)["status"], expected)
        else:
            result, optimum = self.json("conic", path), float(expected)
            self.assertIn(result["status"], ("optimal", "near-optimal"))
            self.assertAlmostEqual(result["objective"], optimum, delta=float(tolerance) * max(1, abs(optimum)))

    def test_every_file_gives_its_known_answer(self):
        rows = read_table(outside_data("conic/expected.tsv"), "\t")
        self.assertTrue(rows)
        for row in rows:
            with self.subTest(row["file"]):
                self.assert_answer(outside_data("conic/" + row["file"]), row["expected"], row["tolerance"])
