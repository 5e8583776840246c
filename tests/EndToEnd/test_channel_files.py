"""Channels written by SciPy, NumPy, h5py, Octave and MATLAB arrive entry for entry."""

import shutil
import uuid
import zlib
from pathlib import Path

import h5py
import numpy as np
import scipy.io
import scipy.sparse

from support import CommandTest, settings

# Files that MATLAB itself wrote, on little-endian and big-endian machines. They come with SciPy.
MATLAB_FILES = Path(scipy.io.matlab.__file__).parent / "tests" / "data"


def channels(dtype=complex, antennas=3, elements=4, users=2, draws=()):
    random = np.random.default_rng(1)
    shapes = {"G": (elements, antennas), "h": (users, antennas), "f": (users, elements)}

    def entries(shape):
        real, imaginary = random.uniform(0 if np.dtype(dtype).kind == "u" else -100, 100, (2, *shape, *draws))
        return (real + 1j * imaginary if np.dtype(dtype).kind == "c" else real).astype(dtype)

    return {name: entries(shape) for name, shape in shapes.items()}


def put_v73(group, name, value, **options):
    """A dictionary becomes a struct, and a list a cell."""
    if isinstance(value, dict):
        item, kind = group.create_group(name), "struct"
        for field, inner in value.items():
            put_v73(item, field, inner, **options)
    elif isinstance(value, list):
        store = group.file.require_group("#refs#")
        references = [[put_v73(store, uuid.uuid4().hex, inner, **options).ref] for inner in value]
        item, kind = group.create_dataset(name, data=references, dtype=h5py.ref_dtype), "cell"
    else:
        stored = np.ascontiguousarray(value.T)
        if value.dtype.kind == "c":
            stored = stored.view([("real", value.real.dtype), ("imag", value.real.dtype)])
        kind = {"float64": "double", "float32": "single"}.get(value.real.dtype.name, value.dtype.name)
        item = group.create_dataset(name, data=stored, **options)
    item.attrs["MATLAB_class"] = np.bytes_(kind)
    return item


def save_v73(path, arrays, libver=None, **options):
    """HDF5 as MATLAB lays it out: a 512-byte header, reversed axes, and complex entries as records."""
    with h5py.File(path, "w", userblock_size=512, libver=libver) as file:
        for name, array in arrays.items():
            put_v73(file, name, array, **options)
        file.create_group("options").attrs["MATLAB_class"] = np.bytes_("struct")
        put_v73(file, "cells", [np.ones((1, 1)), np.ones((2, 1))])
        empty = file.create_dataset("nothing", data=np.zeros(2, np.uint64))
        empty.attrs.update(MATLAB_class=np.bytes_("double"), MATLAB_empty=np.uint8(1))
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


class ChannelFiles(CommandTest):
    def read_back(self, draws=1, **keys):
        self.mfris("channels", "--draws", draws, "--out", "read.npz", *settings(**keys))
        with np.load(self.folder / "read.npz") as read:
            return dict(read)

    def assert_read(self, name, expected, **keys):
        read = self.read_back(np.atleast_3d(expected["G"]).shape[2], channels__file=name, **keys)
        for link in "Ghf":
            np.testing.assert_array_equal(read[link], expected[link], f"{link} in {name}")

    def test_scipy(self):
        for dtype, compressed in [(complex, False), (np.complex64, True), (float, True), (np.int16, False)]:
            arrays = channels(dtype, draws=(5,))
            scipy.io.savemat(self.folder / "c.mat", arrays, do_compression=compressed)
            self.assert_read("c.mat", arrays)

    def test_numpy(self):
        for dtype, order, save in [(">c16", "C", np.savez), ("<c8", "F", np.savez_compressed), (">f4", "F", np.savez),
                                   ("<f2", "C", np.savez), (">i8", "C", np.savez_compressed), ("u1", "C", np.savez)]:
            arrays = {name: np.asarray(array, order=order) for name, array in channels(dtype, draws=(5,)).items()}
            save(self.folder / "c.npz", **arrays, notes=np.array({"a": 1}), table=np.zeros(2, "i4,f8"), name="été")
            self.assert_read("c.npz", arrays)

    def test_a_link_in_each_npy_file_and_one_user_as_flat_vectors(self):
        arrays = channels(users=1)
        for name, array in arrays.items():
            np.save(self.folder / f"{name}.npy", array.squeeze())
        read = self.read_back(channels__G="G.npy", channels__h="h.npy", channels__f="f.npy")
        for name, array in arrays.items():
            np.testing.assert_array_equal(read[name], array)

    def test_v73(self):
        packed = {"compression": "gzip", "chunks": (2, 2, 1)}
        for dtype, options in [("<c16", packed), (">c16", {}), ("<c8", {"shuffle": True, "fletcher32": True, **packed}),
                               (">f8", packed), ("<i4", {}), (">u2", {})]:
            arrays = channels(dtype, draws=(5,))
            save_v73(self.folder / "c.mat", arrays, **options)
            self.assert_read("c.mat", arrays)
        self.assertIn("cells (1×2 cell)", self.refusal("solve", *settings(channels__file="c.mat", channels__G="cells")))
        self.assertIn("is empty", self.refusal("solve", *settings(channels__file="c.mat", channels__h="nothing")))

    def test_v73_with_lzf(self):
        noise = channels(antennas=8, elements=16, draws=(6,))
        # h5py stores a chunk without lzf where that gains nothing, so only some of these are compressed.
        mixed = {name: np.concatenate([array[..., :2], np.round(array[..., 2:4]), np.ones_like(array[..., 4:])], -1)
                 for name, array in noise.items()}
        for arrays in [noise, mixed]:
            shuffled = {"shuffle": True}
            for libver, options in [(None, {}), (None, {**shuffled, "fletcher32": True}), ("latest", shuffled)]:
                save_v73(self.folder / "c.mat", arrays, libver, compression="lzf", chunks=(2, 8, 2), **options)
                self.assert_read("c.mat", arrays)
        save_v73(self.folder / "c.mat", noise, "latest", compression="lzf", chunks=True)
        self.assert_read("c.mat", noise)

    def test_v73_chunks_stored_without_some_filters(self):
        arrays = channels(draws=(4,))
        for libver, maxshape in [(None, None), ("latest", None), ("latest", (None, 3, 4)), ("latest", (None, None, 4))]:
            save_v73(self.folder / "c.mat", arrays, libver)
            with h5py.File(self.folder / "c.mat", "r+", libver=libver) as file:
                pages = file["G"][()]
                del file["G"]
                link = file.create_dataset("G", pages.shape, pages.dtype, chunks=(1, 3, 4), maxshape=maxshape,
                                           shuffle=True, compression="gzip")
                for mask, page in enumerate(pages):
                    data = page.tobytes() if mask & 1 else page.view("u1").reshape(-1, 16).T.tobytes()
                    link.id.write_direct_chunk((mask, 0, 0), data if mask & 2 else zlib.compress(data), mask)
                np.testing.assert_array_equal(link[()], pages)
            self.assert_read("c.mat", arrays)

    def test_v73_with_only_a_checksum_or_an_unknown_filter(self):
        arrays = channels(draws=(5,))
        save_v73(self.folder / "c.mat", arrays, fletcher32=True, chunks=(2, 2, 1))
        self.assert_read("c.mat", arrays)
        with h5py.File(self.folder / "c.mat", "r+") as file:
            del file["G"]
            file.create_dataset("G", (5, 3, 4), float, compression=32015, allow_unknown_filter=True)
        self.assertIn("HDF5 filter 32015", self.refusal("solve", *settings(channels__file="c.mat")))

    def test_v73_with_chunks_that_span_many_rows(self):
        arrays = channels(antennas=4, elements=32, draws=(1000,))
        save_v73(self.folder / "c.mat", arrays, compression="gzip", chunks=(1000, 1, 1))
        self.assert_read("c.mat", arrays)

    def test_v73_datasets_that_may_grow(self):
        arrays = channels(draws=(5,))
        for libver, maxshape in [("earliest", (15, 12, 9)), ("earliest", (5, None, 9)), ("latest", (15, 4, 4)),
                                 ("latest", (None, 4, 4)), ("latest", (None, None, 9))]:
            save_v73(self.folder / "c.mat", arrays, libver, chunks=(2, 4, 4), maxshape=maxshape, compression="gzip")
            self.assert_read("c.mat", arrays)
        for maxshape in [(15, 12, 9), (None, 12, 9), (5, None, 9), (3000, 4, 4)]:
            save_v73(self.folder / "c.mat", arrays, "latest", chunks=(2, 4, 4), maxshape=maxshape)
            self.assertIn("without libver and maxshape", self.refusal("solve", *settings(channels__file="c.mat")))

    def test_v73_structs_and_cells(self):
        arrays = channels(draws=(300,))
        pages = {name: list(np.moveaxis(array, -1, 0)) for name, array in arrays.items()}
        save_v73(self.folder / "c.mat", {"G": pages["G"], "s": {"inner": {"h": arrays["h"]}},
                                         "runs": [{"f": page} for page in pages["f"]]})
        self.assert_read("c.mat", arrays, channels__h="s.inner.h", channels__f="runs.f")

    def test_octave_structs_and_cells(self):
        arrays = channels(draws=(5,))
        scipy.io.savemat(self.folder / "in.mat", arrays)
        self.octave("load in.mat; s.note = 'été'; s.no = []; s.t = sparse(eye(2)); s.ok = true; s.c = {1, 'abc'};"
                    "s.i = int8([1 2 3]); s.deep.G = G;"
                    "for d = 1:5, runs(d).name = 'x'; runs(d).h = h(:, :, d);"
                    "for k = 1:2, c{k, d} = f(k, :, d)'; end, end;"
                    "save -v6 6.mat s runs c; save -v7 7.mat s runs c")
        for name in ["6.mat", "7.mat"]:
            self.assert_read(name, arrays, channels__G="s.deep.G", channels__h="runs.h", channels__f="c",
                             channels__f_axes="MKD", channels__conjugate="f")

    def test_v4(self):
        for dtype in [complex, np.complex64, np.int16]:
            arrays = channels(dtype)
            scipy.io.savemat(self.folder / "c.mat", {"note": "text", "t": scipy.sparse.eye(2), **arrays}, format="4")
            self.assert_read("c.mat", arrays)

    def test_octave(self):
        arrays = channels(antennas=1, users=1, draws=(3,))
        scipy.io.savemat(self.folder / "in.mat", arrays)
        self.octave("load in.mat; s.a = {1, 'x'}; t = sparse(2, 2); u = true; save -v6 6.mat; save -v7 7.mat;"
                    "save text.mat; save -hdf5 h5.mat;"
                    "G = G(:, :, 2); h = h(:, :, 2); f = f(:, :, 2); save -v7 one.mat; save -v4 4.mat G h f")
        self.assert_read("6.mat", arrays)
        self.assert_read("7.mat", arrays)
        for file in ["one.mat", "4.mat"]:
            self.assert_read(file, {name: array[:, :, 1] for name, array in arrays.items()})
        for name in ["text.mat", "h5.mat"]:
            self.assertIn("save('-v7'", self.refusal("inspect", name))

    def test_files_from_matlab(self):
        for name, variable in [("testcomplex_6.1_SOL2", "testcomplex"), ("testcomplex_7.4_GLNX86", "testcomplex"),
                               ("test3dmatrix_6.1_SOL2", "test3dmatrix"), ("testmatrix_6.5.1_GLNX86", "testmatrix"),
                               ("testcomplex_4.2c_SOL2", "testcomplex"), ("testhdf5_7.4_GLNX86", "testdouble")]:
            shutil.copy(MATLAB_FILES / f"{name}.mat", self.folder / "g.mat")
            expected = scipy.io.loadmat(MATLAB_FILES / f"{name.replace('testhdf5', 'testdouble')}.mat")[variable]
            elements, antennas, draws = np.atleast_3d(expected).shape
            np.savez(self.folder / "rest.npz", **channels(antennas=antennas, elements=elements))
            read = self.read_back(draws, channels__file="rest.npz", channels__G=f"g.mat:{variable}")
            np.testing.assert_array_equal(read["G"], expected, name)

    def test_a_struct_from_matlab(self):
        np.savez(self.folder / "rest.npz", **channels(antennas=3, elements=1))
        for name in ["teststruct_6.1_SOL2.mat", "teststruct_7.4_GLNX86.mat"]:
            read = self.read_back(channels__file="rest.npz",
                                  channels__G=f"{MATLAB_FILES / name}:teststruct.complexfield")
            expected = scipy.io.loadmat(MATLAB_FILES / name)["teststruct"]["complexfield"][0, 0]
            np.testing.assert_array_equal(read["G"], expected, name)

    def test_inspect_lists_every_class_that_matlab_writes(self):
        files = sorted([*MATLAB_FILES.glob("test*_6.1_SOL2.mat"), *MATLAB_FILES.glob("test[!h]*_7.4_GLNX86.mat")])
        lines = self.mfris("inspect", *files).stdout.replace(" complex ", " ").split("\n")
        listed = {tuple(line.split()) for line in lines}
        self.assertGreater(len(files), 30)
        for name, shape, kind in (variable for file in files for variable in scipy.io.whosmat(file)):
            if kind != "char" and not name.startswith("__"):
                self.assertIn((name, "×".join(map(str, shape)), kind), listed)

    def test_a_whole_workspace(self):
        arrays = channels()
        others = {f"a_rather_long_name_{index}": np.zeros((400, 400)) for index in range(100)}
        others.update(sparse=scipy.sparse.eye(3).tocsc(), nested={"G": 1}, text="été")
        scipy.io.savemat(self.folder / "c.mat", {**others, **arrays}, do_compression=True)
        self.assert_read("c.mat", arrays)
        self.assertIn("N = 3 antennas, M = 4 elements, K = 2 users", self.mfris("inspect", "c.mat").stdout)
        self.assertIn("full(x)", self.refusal("solve", *settings(channels__file="c.mat", channels__G="sparse")))

    def test_draws_on_the_first_axis_are_refused_with_the_keys_that_read_them(self):
        np.savez(self.folder / "c.npz", **{name: np.moveaxis(x, -1, 0) for name, x in channels(draws=(7,)).items()})
        self.assertIn('G_axes = "DMN"', self.refusal("solve", *settings(channels__file="c.npz")))
