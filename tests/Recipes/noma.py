"""noma.py DATA ANSWER: checks a saved answer of the NOMA recipe with NumPy alone, and prints its power in dBm."""
import sys

import numpy as np

data, answer = np.load(sys.argv[1]), np.load(sys.argv[2])
W, u = answer["W"], answer["u"]
assert W.shape == (2, 3) and u.shape == (32,) and np.allclose(abs(u), 1, atol=1e-9)
powers = abs((data["h"] + (data["f"] * u) @ data["G"]) @ W) ** 2
for stream in range(3):
    sinrs = powers[stream:, stream] / (powers[stream:, stream + 1:].sum(axis=1) + 1e-11)
    assert sinrs.min() >= 3 * (1 - 1e-6), sinrs
print(f"{10 * np.log10(np.sum(abs(W) ** 2)) + 30:.3f} dBm")
